"""Market tables as users write them: the columns of `LAYOUTS`, and an hour a row for a series."""

from pathlib import Path

import polars as pl

from orchestration.ingest.files.tables import Table, read_table
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.market_data.parts import Part
from orchestration.ingest.review.market_data.schemas import HOURS, LAYOUTS, SERIES
from orchestration.ingest.wording import did_you_mean, listing

_OPTIONAL_KEYS = ("country", "month")
_LAST = {"month": 12, "week": 53, "hour": HOURS, "climate_year": 9999, "target_year": 9999}


def read_strictly(path: Path, required: list[str], optional: list[str], notes: Notes) -> Table:
    """A misspelt column would override nothing, so it is an error."""
    known = [*required, *optional, "comment", "source"]
    table = read_table(path, required, known[len(required) :], notes=notes, keep_others=True)
    for name in table.frame.columns:
        if name not in (*known, "(index)"):
            cure = f"{did_you_mean(name, known)}The columns are {listing(known, None)}."
            raise table.error(None, name, "this column is not known", cure)
    return table


def plain_columns(name: str) -> tuple[list[str], list[str]]:
    """The required and the optional columns."""
    layout = LAYOUTS[name]
    keys = [*layout.keys, *(["hour"] if SERIES in layout.schema.values() else [])]
    required = [key for key in keys if key not in _OPTIONAL_KEYS]
    required += layout.values if len(layout.values) == 1 else []
    optional = [column for column in (*keys, *layout.values) if column not in required]
    return required, [*optional, "target_year"]


def read_plain_table(name: str, path: Path, notes: Notes) -> list[Part]:
    """A part for each target year, after one for the rows that name none."""
    layout = LAYOUTS[name]
    is_series = SERIES in layout.schema.values()
    keys = [*layout.keys, *(["hour"] if is_series else [])]
    required, optional = plain_columns(name)
    table = read_strictly(path, required, optional, notes)
    frame = pl.DataFrame(
        _column(table, name, column, column not in required)
        for column in ("target_year", *keys, *layout.values)
    )
    table.require_unique(frame.select("target_year", *keys).get_columns(), "the row", "Keep one.")
    parts = []
    for (year,), rows in frame.sort("target_year").group_by("target_year", maintain_order=True):
        if is_series:
            rows = _as_series(table, rows, layout.keys, layout.values[0])
        if "month" in keys:
            months = pl.DataFrame({"month": range(1, 13)}, {"month": pl.Int32})
            yearly = rows.filter(pl.col("month").is_null()).drop("month").join(months, how="cross")
            rows = pl.concat([yearly, rows.drop_nulls("month")], how="diagonal")
            rows = rows.unique(keys, keep="last", maintain_order=True)
        parts.append(Part(name, path, table.sheet, rows.select(*layout.schema), year))
    return parts


def _column(table: Table, name: str, column: str, optional: bool) -> pl.Series:
    if column == "reserve":
        return table.names_from(column, ("FCR", "FRR", "RR"), "a reserve")
    if LAYOUTS[name].schema.get(column) == pl.String:
        return table.text(column, optional=optional)
    values = table.numbers(column, optional=optional)
    if column in _LAST:
        is_wrong = ~values.is_between(1, _LAST[column]) | (values % 1 != 0)
        cure = f"Give a whole number from 1 to {_LAST[column]}."
        table.refuse(is_wrong, column, f"'{{}}' is not a {column.replace('_', ' ')}", cure)
        return values.cast(pl.Int32)
    is_wrong = values.to_frame().select(out_of_range(name, column, pl.first())).to_series()
    table.refuse(is_wrong, column, "'{}' is out of range", RANGE_CURE)
    return values


RANGE_CURE = "Give 0 or more, and at most 1 for a share."


def out_of_range(table: str, column: str, value: pl.Expr) -> pl.Expr:
    may_be_negative = table == "demand" or column.endswith("_eur_per_mwh")
    highest = 1 + 1e-6 if column.endswith("_share") else float("inf")
    return (value < (float("-inf") if may_be_negative else 0)) | (value > highest)


def _as_series(table: Table, rows: pl.DataFrame, keys: tuple[str, ...], value: str) -> pl.DataFrame:
    series = rows.sort("hour").group_by(keys, maintain_order=True).agg(value)
    for *key, hours in series.filter(pl.col(value).list.len() != HOURS).head(1).rows():
        problem = f"{listing(key)} has {len(hours):,} hours"
        raise table.error(None, "hour", problem, f"Give every hour from 1 to {HOURS}.")
    return series
