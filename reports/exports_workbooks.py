"""The publication tables that fit in a workbook, one to a sheet."""

import math
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from pathlib import Path

import xlsxwriter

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

    with xlsxwriter.Workbook(path) as book:
        # A fixed date, so that the same tables give the same checksum.
        book.set_properties({"created": datetime(2000, 1, 1)})
        _sheet(book, "contents", ("table", "sheet", "rows", "content"), contents)
        for sheet, query in sheets.items():
            relation = connection.sql(query)
            _sheet(book, sheet, relation.columns, relation.fetchall())


def _sheet(
    book: xlsxwriter.Workbook, name: str, header: Sequence[str], rows: Sequence[Iterable[object]]
) -> None:
    sheet = book.add_worksheet(name)
    times = book.add_format({"num_format": "yyyy-mm-dd hh:mm"})
    days = book.add_format({"num_format": "yyyy-mm-dd"})
    sheet.write_row(0, 0, header, book.add_format({"bold": True}))
    widths = [len(title) + 4 for title in header]
    for row, values in enumerate(rows, 1):
        for column, value in enumerate(values):
            if value is None:
                continue
            if isinstance(value, bool):
                sheet.write_boolean(row, column, value)
            elif isinstance(value, int | float) and math.isfinite(value):
                sheet.write_number(row, column, value)
            elif isinstance(value, date):
                sheet.write_datetime(
                    row, column, value, times if isinstance(value, datetime) else days
                )
                widths[column] = max(widths[column], 17)
            else:
                _write_text(book, sheet, row, column, str(value))
                widths[column] = max(widths[column], min(len(str(value)) + 1, 80))
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(rows), len(header) - 1)


def _write_text(
    book: xlsxwriter.Workbook,
    sheet: xlsxwriter.worksheet.Worksheet,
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
