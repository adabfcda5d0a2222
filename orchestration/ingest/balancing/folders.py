"""Which files of a folder or an archive hold data."""

from pathlib import Path

# What editors, downloads in progress and file managers leave in a folder.
_PASSING_STARTS = (".", "~$", "__MACOSX")
_PASSING_ENDS = (".tmp", ".part", ".crdownload", "~", "thumbs.db", "desktop.ini")
_PROSE_ENDS = (".md", ".pdf", ".docx", "readme", "readme.txt")


def is_data(name: str) -> bool:
    is_hidden = any(part.startswith(_PASSING_STARTS) for part in name.split("/"))
    return not is_hidden and not name.lower().endswith(_PASSING_ENDS + _PROSE_ENDS)


def data_files(folder: Path) -> list[str]:
    """The relative names of the data files in and below a folder."""
    names = (file.relative_to(folder).as_posix() for file in folder.rglob("*") if file.is_file())
    return sorted(filter(is_data, names))
