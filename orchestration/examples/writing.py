"""Putting an example's files into a folder."""

import io
from collections.abc import Mapping, Sequence
from datetime import datetime
from pathlib import Path

from orchestration.errors import InputError

INVENTED = "Invented data: no figure here describes a real system"
Rows = Sequence[Sequence[object]]


def write_new_files(folder: Path, contents: Mapping[str, str | bytes]) -> None:
    """Write each content under its relative name. If one is there already, write none."""
    for name in contents:
        if (folder / name).exists():
            raise InputError.at(folder / name, "this file exists already", "Name a new folder.")
    try:
        for name, content in contents.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    except OSError as error:
        problem = f"the example cannot be written here ({error.strerror})"
        raise InputError.at(folder, problem, "Name another folder.") from None


def workbook(sheets: Mapping[str, Rows]) -> bytes:
    """An Excel file. The same rows give the same bytes, and so the same hash in a report."""
    import xlsxwriter

    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved, {"in_memory": True}) as book:
        book.set_properties({"title": INVENTED, "created": datetime(2025, 1, 1)})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return saved.getvalue()
