"""A table that knows where each of its cells came from."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import polars as pl

from orchestration.errors import InputError
from orchestration.ingest.files.tables import cells
from orchestration.ingest.wording import did_you_mean, listing

_FLAGS = {
    **dict.fromkeys(("true", "yes", "1", "1.0", "wahr", "vrai"), True),
    **dict.fromkeys(("false", "no", "0", "0.0", "falsch", "faux"), False),
}


@dataclass(frozen=True)
class Table:
    """Cells as typed, with empty ones null. A column gets its type when it is asked for.

    A column that the file lacks reads as all null, so `optional=True` covers both.
    """

    path: Path
    frame: pl.DataFrame
    rows: pl.Series | None = None
    """Each row's number in the file, as an editor shows it."""
    sheet: str | None = None
    delimiter: str | None = None

    def error(self, index: int | None, column: str | None, problem: str, cure: str) -> InputError:
        """An error at a row of the frame, counted from 0."""
        row = None if index is None or self.rows is None else self.rows[int(index)]
        return InputError.at(self.path, problem, cure, sheet=self.sheet, row=row, column=column)

    def refuse(self, bad: pl.Series, column: str, problem: str, cure: str) -> None:
        """Raise at the first bad row, if any. `{}` in the problem stands for its cell."""
        indices = bad.arg_true()
        if len(indices):
            problem = problem.replace("{}", str(self._column(column)[indices[0]]))
            more = f" (and {len(indices) - 1:,} more like it)" if len(indices) > 1 else ""
            raise self.error(indices[0], column, problem + more, cure)

    def filter(self, keep: pl.Series) -> "Table":
        rows = None if self.rows is None else self.rows.filter(keep)
        return replace(self, frame=self.frame.filter(keep), rows=rows)

    def text(self, column: str, *, optional: bool = False) -> pl.Series:
        """Names, exactly as typed but for the spaces around them."""
        values = self._column(column)
        try:
            values = values.cast(pl.String)
        except pl.exceptions.PolarsError:
            problem = f"cells of the type {values.dtype} cannot be read"
            raise self.error(None, column, problem, "Store text, numbers or times.") from None
        if values.count():
            values = values.str.strip_chars().replace("", None)
        return self._filled(values, column, optional)

    def names_from(
        self, column: str, known: Collection[str], what: str, *, optional: bool = False
    ) -> pl.Series:
        """Names that must be among the known ones. `what` reads like `a node of the grid`."""
        values = self.text(column, optional=optional)
        unknown = ~values.is_in(list(known)) & values.is_not_null()
        if unknown.any():
            hint = did_you_mean(values.filter(unknown)[0], known)
            choices = f"Use one of {listing(known, None)}." if len(known) <= 8 else "Correct it."
            self.refuse(unknown, column, f"'{{}}' is not {what}", hint + choices)
        return values

    def numbers(self, column: str, *, optional: bool = False, finite: bool = True) -> pl.Series:
        """Numbers with a decimal point or a decimal comma."""
        values = self._column(column)
        if not values.count():
            return self._filled(pl.Series(dtype=pl.Float64).clear(len(values)), column, optional)
        if not values.dtype.is_numeric():
            text = self.text(column, optional=True)
            text = text.set((text.str.to_lowercase() == "nan").fill_null(False), None)
            values = self._parse_numbers(text, column)
            cure = "Write a plain number, without a unit, and keep to one decimal mark."
            self.refuse(values.is_null() & text.is_not_null(), column, "'{}' is not a number", cure)
        values = values.cast(pl.Float64).fill_nan(None)
        if finite:
            self.refuse(values.is_infinite(), column, "'{}' is not finite", "Give a number.")
        return self._filled(values, column, optional)

    def whole_numbers(self, column: str, what: str) -> pl.Series:
        """Never rounded. `what` reads like `bus number`."""
        values = self.numbers(column)
        whole = values.cast(pl.Int64, strict=False)
        self.refuse(whole.ne_missing(values), column, f"{{}} is no {what}", "Give a whole number.")
        return whole

    def flags(self, column: str, *, optional: bool = False) -> pl.Series:
        """True or false."""
        text = self.text(column, optional=optional).str.to_lowercase()
        values = text.replace_strict(_FLAGS, default=None, return_dtype=pl.Boolean)
        bad = values.is_null() & text.is_not_null()
        self.refuse(bad, column, "'{}' is neither true nor false", "Write true or false.")
        return values

    def timestamps(self, column: str, *, optional: bool = False) -> pl.Series:
        """Plain timestamps in UTC. A time without an offset is taken to be in UTC."""
        values = self._column(column)
        if isinstance(values.dtype, pl.Datetime):
            values = values.dt.convert_time_zone("UTC").dt.replace_time_zone(None)
            return self._filled(values.dt.cast_time_unit("us"), column, optional)
        text = self.text(column, optional=optional)
        day_first = cells.parse_timestamps(text, cells.DAY_FIRST)
        if day_first.null_count() == text.null_count() and text.str.contains(r"^\d{4}").all():
            return day_first
        month_first = cells.parse_timestamps(text, cells.MONTH_FIRST)
        cure = "Write times in ISO 8601, as in 2025-03-31T14:00Z."
        if day_first.null_count() == month_first.null_count():
            problem = "in '{}' the day cannot be told from the month"
            self.refuse(day_first != month_first, column, problem, cure)
        values = min(day_first, month_first, key=pl.Series.null_count)
        unread = values.is_null() & text.is_not_null()
        for pattern, fault in cells.TIME_FAULTS:
            problem = f"'{{}}' is not a time that can be read: it {fault}"
            self.refuse(unread & text.str.contains(pattern), column, problem, cure)
        self.refuse(unread, column, "'{}' is not a time", cure)
        return values

    def require_unique(self, keys: Sequence[pl.Series], what: str, cure: str) -> None:
        """Refuse a row whose keys repeat those of an earlier row."""
        frame = pl.DataFrame({str(position): key for position, key in enumerate(keys)})
        repeats = frame.select(~pl.struct(pl.all()).is_first_distinct()).to_series().arg_true()
        if len(repeats):
            key = frame.row(repeats[0])
            first = frame.rows().index(key)
            also = "" if self.rows is None else f", here and in row {self.rows[first]}"
            name = listing(part for part in key if part is not None)
            raise self.error(repeats[0], keys[0].name, f"{what} {name} appears twice{also}", cure)

    def _column(self, column: str) -> pl.Series:
        if column in self.frame:
            return self.frame[column]
        return pl.Series(column, [None] * self.frame.height, dtype=pl.String)

    def _filled(self, values: pl.Series, column: str, optional: bool) -> pl.Series:
        if not optional and values.has_nulls():
            cure = "Fill it in: a missing value is never taken as zero or guessed."
            self.refuse(values.is_null(), column, "the cell is empty", cure)
        return values.alias(column)

    def _parse_numbers(self, text: pl.Series, column: str) -> pl.Series:
        plain = text.cast(pl.Float64, strict=False)
        if self.delimiter in (",", None) and plain.null_count() == text.null_count():
            return plain
        marks = cells.proven_decimal_marks(text) or self._proven_decimal_marks
        # A workbook's true numbers come with a point, whatever the mark of those typed as text.
        is_mixed_sheet = self.sheet is not None and text.str.contains(".", literal=True).any()
        if len(marks) == 1 and not is_mixed_sheet:
            return cells.parse_numbers(text, *marks)
        point, comma = (cells.parse_numbers(text, mark) for mark in ".,")
        # Semicolons part the cells where the comma is the decimal mark.
        usual, values = (",", comma) if self.delimiter == ";" else (".", point)
        self.refuse(
            (point != comma) & ~text.str.contains(usual, literal=True),
            column,
            "in '{}' a decimal mark cannot be told from a thousands separator",
            "Leave out thousands separators, or add a zero to the decimals.",
        )
        return values

    @cached_property
    def _proven_decimal_marks(self) -> set[str]:
        """What the other columns of numbers show, for a column that leaves it open."""
        columns = (column for column in self.frame if column.dtype == pl.String)
        numeric = (column for column in columns if not column.str.contains("[^\\d\\s.,eE+-]").any())
        return set().union(*map(cells.proven_decimal_marks, numeric))
