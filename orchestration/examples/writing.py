"""Putting an example's files into a folder."""

from collections.abc import Mapping
from pathlib import Path

from orchestration.errors import InputError


def write_new_files(folder: Path, texts: Mapping[str, str]) -> None:
    """Write each text under its relative name. If one is there already, write none."""
    for name in texts:
        if (folder / name).exists():
            raise InputError.at(folder / name, "this file exists already", "Name a new folder.")
    try:
        for name, text in texts.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text, encoding="utf-8")
    except OSError as error:
        problem = f"the example cannot be written here ({error.strerror})"
        raise InputError.at(folder, problem, "Name another folder.") from None
