"""A file as sheets of text cells, in which the readers look for their labels."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import polars as pl
from xlsxwriter.utility import xl_col_to_name

from orchestration.errors import InputError
from orchestration.ingest.files.tables import Table
from orchestration.ingest.files.tables.delimited import cut_into_cells, table_text
from orchestration.ingest.files.tables.workbooks import (
    WORKBOOK_STARTS,
    cells_with_errors,
    open_workbook,
)
from orchestration.ingest.notes import Notes

NODE = r"[A-Z]{2}[A-Z0-9]{2}[A-Za-z0-9]{0,4}"
YEAR = r"(?<![\d.])(20[2-9]\d)(?!\d|\.\d)"
_TOP_ROWS = 60
_FILLER = r"(?i)^(unnamed: \d+|no value provided|-|n/a|)$"
_FIGURE = r"#[A-Z]{3}|#N/A|(?i:ca|approx)?[-+\u2212~<>.,\s]*\d"


def slug(text: str | None) -> str:
    """A label without its letter case, spaces and punctuation: `Gas / CCGT` is `gas_ccgt`."""
    return re.sub(r"[\W_]+", "_", (text or "").casefold()).strip("_")


def year_in(text: str) -> int | None:
    found = re.search(YEAR, text)
    return int(found[1]) if found else None


@dataclass(frozen=True)
class Sheet:
    """Rows and columns count from 0, at cell A1."""

    path: Path
    name: str | None
    cells: pl.DataFrame
    delimiter: str | None = None

    @cached_property
    def top(self) -> list[list[str]]:
        """The slugs of the first rows, where headers are looked for."""
        return [[slug(c) if c else "" for c in row] for row in self.cells.head(_TOP_ROWS).rows()]

    def text(self, row: int, column: int) -> str:
        """Empty for filler, and beyond the sheet."""
        if not (0 <= row < self.cells.height and 0 <= column < self.cells.width):
            return ""
        text = (self.cells.item(row, column) or "").strip()
        return "" if re.match(_FILLER, text) else text

    def is_figure(self, row: int, column: int) -> bool:
        """Whether the cell is meant as a number, so that a spoilt one is not taken for a label."""
        return bool(re.match(_FIGURE, self.text(row, column)))

    def number(self, row: int, column: int, scale: float = 1.0) -> float | None:
        text = self.text(row, column)
        if not text:
            return None
        if self.delimiter != ";" and re.fullmatch(r"-?\d{1,15}(\.\d+)?", text):
            return float(text) * scale
        value = self.numbers(column, [row], optional=True)[0]
        return None if value is None else value * scale

    def band_capacity(
        self, row: int, column: int, price_at: tuple[int, int], notes: Notes
    ) -> float | None:
        """A band without capacity is not in use. One that has a price may have lost it."""
        capacity_mw = self.number(row, column)
        if capacity_mw is None and self.is_figure(*price_at) and self.number(*price_at):
            message = f"Sheet '{self.name}': a band with a price and no capacity is left out."
            notes.add("left_out", self.path.name, message)
        return capacity_mw

    def numbers(self, column: int, rows: Sequence[int] | pl.Series, *, optional: bool) -> pl.Series:
        name = xl_col_to_name(column)
        rows = pl.Series(rows, dtype=pl.Int64)
        if column >= self.cells.width:
            return Table(self.path, pl.DataFrame({"": rows}), rows + 1, self.name).numbers(
                name, optional=optional
            )
        text = self.cells.to_series(column).gather(rows).alias(name)
        plain = text.cast(pl.Float64, strict=False)
        if self.delimiter != ";" and not plain.null_count() and math.isfinite(plain.sum()):
            return plain
        text = text.set(text.str.strip_chars().str.contains(_FILLER).fill_null(False), None)
        table = Table(self.path, text.to_frame(), rows + 1, self.name, self.delimiter)
        return table.numbers(name, optional=optional)

    def find(self, pattern: str) -> Iterator[tuple[int, int]]:
        """The cells near the top whose slug is the pattern."""
        matches = re.compile(pattern).fullmatch
        for row, labels in enumerate(self.top):
            yield from ((row, at) for at, label in enumerate(labels) if label and matches(label))

    def header(self, *patterns: str) -> tuple[int, list[int]] | None:
        """The first row that has all these labels, and their columns."""
        for row, _ in self.find(patterns[0]):
            found = [self.columns(row, pattern) for pattern in patterns]
            if all(found):
                return row, [columns[0] for columns in found]
        return None

    def columns(self, row: int, pattern: str) -> list[int]:
        return [at for at, label in enumerate(self.top[row]) if re.fullmatch(pattern, label)]

    def filled(self, column: int, below: int) -> list[int]:
        """The rows below a row that have something in a column."""
        rows = (self.cells.to_series(column).str.strip_chars() != "").arg_true().cast(pl.Int64)
        return rows.filter(rows > below).to_list()

    def beside(self, pattern: str) -> str:
        """What stands to the right of a label."""
        return next((self.text(row, column + 1) for row, column in self.find(pattern)), "")

    def error(self, row: int | None, column: int | None, problem: str, cure: str) -> InputError:
        return InputError.at(
            self.path,
            problem,
            cure,
            sheet=self.name,
            row=None if row is None else row + 1,
            column=None if column is None else xl_col_to_name(column),
        )


def load_sheets(path: Path, data: bytes, notes: Notes) -> list[Sheet]:
    """The visible sheets of a workbook, or a text file as one sheet."""
    if not data.startswith(WORKBOOK_STARTS):
        return [_text_sheet(path, data, notes)]
    sheets = []
    with open_workbook(path, data) as workbook:
        for name in workbook.sheet_names:
            sheet = workbook.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
            if sheet.visible != "visible":
                notes.add("ignored", path.name, f"The hidden sheet '{name}' is not read.")
            elif sheet.width and sheet.height:
                cells = cells_with_errors(sheet)
                margin = range(sheet.selected_columns[0].absolute_index)
                empty = (pl.lit(None, pl.String).alias(str(column)) for column in margin)
                sheets.append(Sheet(path, name, cells.select(*empty, pl.all())))
    return sheets


def _text_sheet(path: Path, data: bytes, notes: Notes) -> Sheet:
    text = table_text(path, data, notes)
    top = text[:200_000].splitlines()[:_TOP_ROWS]
    # Decimal commas are fewer than the semicolons between them.
    delimiter = max(";\t|,", key=lambda mark: max((line.count(mark) for line in top), default=0))
    return Sheet(path, None, cut_into_cells(path, text, delimiter).frame, delimiter)
