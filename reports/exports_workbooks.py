"""The publication tables that fit in a workbook, one to a sheet."""

import math
from collections.abc import Sequence
from datetime import date, datetime
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.worksheet import Worksheet

from reports.warehouse import Connection, Row

MAX_SHEET_CELLS = 50_000
_MAX_NAME_LENGTH = 31


def write_workbook(connection: Connection, path: Path, tables: Sequence[Row]) -> None:
    """A sheet of contents, then a sheet for each table that has rows and is small enough."""
    sheets: dict[str, str] = {}
    contents = []
    for number, table in enumerate(tables, 1):
        name = table["name"]
        if not table["row_count"]:
            place = "No rows"
        elif table["sheet_query"] is None:
            place = f"Too large: see {name}.parquet"
        else:
            fits = len(name) <= _MAX_NAME_LENGTH
            place = name if fits else f"{name[: _MAX_NAME_LENGTH - 4]}~{number}"
            sheets[place] = table["sheet_query"]
        contents.append((name, place, table["row_count"], table["meaning"]))

    # A failed write leaves sheets behind, and they may be confidential: not in the system's folder.
    with xlsxwriter.Workbook(path, {"tmpdir": str(path.parent)}) as book:
        # A fixed date, so that the same tables give the same checksum.
        book.set_properties({"created": datetime(2000, 1, 1)})
        _sheet(book, "contents", ("table", "sheet", "rows", "content"), contents)
        for sheet, query in sheets.items():
            relation = connection.sql(query)
            _sheet(book, sheet, relation.columns, relation.fetchall())


def _sheet(
    book: xlsxwriter.Workbook, name: str, header: Sequence[str], rows: Sequence[Sequence[Any]]
) -> None:
    sheet = book.add_worksheet(name)
    sheet.write_row(0, 0, header, book.add_format({"bold": True}))
    for column, title in enumerate(header):
        cells = [(n, row[column]) for n, row in enumerate(rows, 1) if row[column] is not None]
        width = _write_column(book, sheet, column, cells) if cells else 0
        sheet.set_column(column, column, max(len(title) + 4, min(width, 80)))
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(rows), len(header) - 1)


def _write_column(
    book: xlsxwriter.Workbook, sheet: Worksheet, column: int, cells: Sequence[tuple[int, Any]]
) -> int:
    """Write values of one type, each in its row. Returns the width that they need."""
    first = cells[0][1]
    if isinstance(first, bool):
        for row, flag in cells:
            sheet.write_boolean(row, column, flag)
        return 0
    if isinstance(first, int | float):
        for row, number in cells:
            if math.isfinite(number):
                sheet.write_number(row, column, number)
            else:
                sheet.write_string(row, column, str(number))
        return 0
    if isinstance(first, date):
        pattern = "yyyy-mm-dd hh:mm" if isinstance(first, datetime) else "yyyy-mm-dd"
        style = book.add_format({"num_format": pattern})
        for row, time in cells:
            sheet.write_datetime(row, column, time, style)
        return 17
    for row, value in cells:
        _write_text(book, sheet, row, column, str(value))
    return 1 + max(len(str(value)) for _, value in cells)


def _write_text(
    book: xlsxwriter.Workbook,
    sheet: Worksheet,
    row: int,
    column: int,
    text: str,
) -> None:
    """As text, whatever it looks like."""
    # XlsxWriter takes a string between these tags for its own XML, and would not escape it.
    if text.startswith("<r>") and text.endswith("</r>"):
        sheet.write_rich_string(row, column, text[0], book.add_format(), text[1:])
    else:
        sheet.write_string(row, column, text)
