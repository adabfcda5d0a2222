"""Which files of a folder hold data."""

from pathlib import Path

from orchestration.ingest.files.archives import is_data


def data_files(folder: Path) -> list[str]:
    """The relative names of the data files in and below a folder."""
    names = (file.relative_to(folder).as_posix() for file in folder.rglob("*") if file.is_file())
    return sorted(filter(is_data, names))
