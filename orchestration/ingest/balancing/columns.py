"""Columns that many layouts share: values with gaps, zones, products and times."""

import re
from dataclasses import replace

import polars as pl

from orchestration.errors import InputError
from orchestration.ingest.balancing.files import Source
from orchestration.ingest.balancing.rows import END, START, flag, from_local
from orchestration.ingest.files.tables import Table
from orchestration.ingest.notes import Notes
from orchestration.ingest.wording import counted

_NO_VALUE = ["n/e", "N/E", "n/a", "N/A", "NA", "#N/A", "-", "null", "NULL"]
_OFFSET = r"\d:\d\d(:\d\d(\.\d+)?)?\s*(Z|UTC|[+-]\d\d(:?\d\d)?)$"


def values(table: Table, column: str) -> pl.Series:
    """Numbers, null where the cell is empty or says that there is no value."""
    if column in table.frame and table.frame[column].dtype == pl.String:
        table = replace(table, frame=table.frame.with_columns(blanked(column)))
    return table.numbers(column, optional=True)


def blanked(column: str) -> pl.Expr:
    return pl.when(~pl.col(column).is_in(_NO_VALUE)).then(column)


def placed(table: Table, **columns: pl.Series | pl.Expr) -> pl.DataFrame:
    """The columns beside each row's number."""
    return pl.DataFrame({"row": table.rows}).with_columns(**columns)


def given(source: Source, key: str) -> pl.Expr:
    """The zone or the product of a file that names none."""
    value = getattr(source.entry, key)
    if value is None:
        example = {"zone": "SE3", "product": "aFRR"}[key]
        cure = f"Give it in platform.yaml, as in {{file: {source.name}, {key}: {example}}}."
        raise InputError.at(source.path, f"the file names no {key}", cure)
    return pl.lit(value)


def has_offset(table: Table, column: str) -> pl.Series:
    cells = table.frame[column]
    if isinstance(cells.dtype, pl.Datetime):
        return pl.repeat(cells.dtype.time_zone is not None, len(cells), eager=True)
    return table.text(column, optional=True).str.contains(_OFFSET)


def utc_times(source: Source, table: Table, column: str, notes: Notes) -> pl.Series:
    """Times of a column, taking those with no offset as UTC. Null where the cell is empty."""
    if "utc" not in column.lower() and not has_offset(table, column).all():
        message = (
            f"{source.name} has times with no offset, which were read as UTC. If they are "
            "local times, add the offset, as in 2025-01-31T14:00+01:00."
        )
        notes.add("assumed", "Times without an offset", message)
    return table.timestamps(column, optional=True)


def starts(source: Source, table: Table, column: str, notes: Notes) -> pl.Series:
    """As `utc_times`, for a column that no row may leave empty."""
    times = utc_times(source, table, column, notes)
    table.refuse(times.is_null(), column, "the cell is empty", "Give the start of the MTU.")
    return times


def with_lengths(table: Table, rows: pl.DataFrame) -> pl.DataFrame:
    """End each row that has no end after its `mtu_minutes`, if the table has that column."""
    if "mtu_minutes" not in table.frame:
        return rows
    rows = rows.with_columns(minutes=values(table, "mtu_minutes"))
    is_length = pl.col("minutes").is_in([15.0, 30.0, 60.0])
    rows = flag(rows, ~is_length, "mtu_minutes is not 15, 30 or 60. Correct or empty it.")
    end = START + pl.duration(minutes=pl.when(is_length).then("minutes").cast(pl.Int64))
    return rows.with_columns(mtu_end_utc=END.fill_null(end) if "mtu_end_utc" in rows else end)


def names_local_time(header: str) -> bool:
    return re.search(r"(?i)(?<![a-z])CES?T(?![a-z])", header) is not None


def local_starts(rows: pl.DataFrame, *series: str) -> pl.Expr:
    """`mtu_start_utc` from clock times. Of a time that autumn repeats, summer comes first."""
    is_newest_first = rows.height > 1 and rows["mtu_start_utc"][0] > rows["mtu_start_utc"][-1]
    is_summer = START.is_last_distinct() if is_newest_first else START.is_first_distinct()
    return from_local(START, is_summer.over(series) if series else is_summer)


def without_skipped_hour(
    source: Source, rows: pl.DataFrame, value: str, notes: Notes
) -> pl.DataFrame:
    """Drop the rows of the hour that spring skips, and say so if they hold a value."""
    filled = rows.filter(START.is_null(), pl.col(value).is_not_null())
    if filled.height:
        message = (
            f"{source.name}, row {filled['row'][0]}: the hour that the change to summer time "
            f"skips has {counted(filled.height, 'value')}, left out."
        )
        notes.add("left_out", "An hour that does not exist", message)
    return rows.filter(START.is_not_null())
