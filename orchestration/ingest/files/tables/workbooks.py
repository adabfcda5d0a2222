"""Opening a workbook within the limits. No formula or macro is run: saved values are read."""

import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import reduce
from pathlib import Path
from typing import TYPE_CHECKING

import polars as pl

from orchestration.errors import InputError
from orchestration.ingest.files import limits
from orchestration.ingest.files.archives import ZIP_STARTS, open_archive
from orchestration.ingest.files.text import require_file

if TYPE_CHECKING:
    from fastexcel import ExcelReader, ExcelSheet

WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_ERRORS = {"Div0": "#DIV/0!", "NA": "#N/A", "Name": "#NAME?"}
_CHUNK_BYTES = 1024**2
_DIMENSION = re.compile(rb'dimension ref="[A-Z]+\d+:([A-Z]{1,3})(\d{1,9})"')
_FILLED_CELL = re.compile(rb' r="([A-Z]{1,3})(\d{1,9})"[^<>/]*><[^/]')


@contextmanager
def open_workbook(path: Path, data: bytes | None = None) -> Iterator["ExcelReader"]:
    """The workbook at a path, or in these bytes. A failure to load a sheet names the file too."""
    import fastexcel

    require_safe_workbook(path, data)
    try:
        yield fastexcel.read_excel(path.read_bytes() if data is None else data)
    except fastexcel.FastExcelError:
        cure = "Save it again as .xlsx, without a password."
        raise InputError.at(path, "this is not a workbook that can be opened", cure) from None


def sheet_cells(workbook: "ExcelReader", name: str) -> pl.DataFrame:
    """A sheet as text, from its first row."""
    sheet = workbook.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
    return cells_with_errors(sheet)


def cells_with_errors(sheet: "ExcelSheet") -> pl.DataFrame:
    """A loaded sheet's cells. A formula's error stays in sight, as in `#REF!`."""
    batch, faults = sheet.to_arrow_with_errors()
    columns = pl.DataFrame(batch).get_columns()
    errors: dict[tuple[int, str], list[int]] = {}
    for fault in faults.errors if faults else ():
        if kind := re.search(r"Error\((\w+)\)", fault.detail):
            row, column = fault.offset_position
            errors.setdefault((column, kind[1]), []).append(row)
    for (column, error), rows in errors.items():
        columns[column].scatter(rows, _ERRORS.get(error, f"#{error.upper()}!"))
    return pl.DataFrame(columns)


def require_safe_workbook(path: Path, data: bytes | None = None) -> None:
    """Refuse a workbook past the limits, before any library loads it."""
    if data is None:
        require_file(path)
        with path.open("rb") as file:
            start = file.read(4)
    else:
        start = data[:4]
    if start in ZIP_STARTS:
        with open_archive(path, data) as archive:
            for name in archive.namelist():
                if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                    _require_bounded_sheet(path, archive, name)


def _require_bounded_sheet(path: Path, archive: zipfile.ZipFile, name: str) -> None:
    """A sheet is loaded as a full rectangle, so one stray cell far out can fill the memory."""
    with archive.open(name) as stream:
        chunk = stream.read(_CHUNK_BYTES)
        # A long sheet is taken at its word, since searching it takes as long as loading it.
        stated = _DIMENSION.search(chunk[:4096]) if len(chunk) == _CHUNK_BYTES else None
        if stated and _column_number(stated[1]) * int(stated[2]) <= limits.MAX_TABLE_CELLS:
            return
        columns = rows = 0
        while chunk:
            if found := _FILLED_CELL.findall(chunk):
                columns = max(columns, *map(_column_number, {letters for letters, _ in found}))
                rows = max(rows, *(int(digits) for _, digits in found))
            limits.require_few_cells(path, rows, columns)
            following = stream.read(_CHUNK_BYTES)
            chunk = following and chunk[-200:] + following


def _column_number(letters: bytes) -> int:
    return reduce(lambda number, letter: number * 26 + letter - ord("A") + 1, letters, 0)
