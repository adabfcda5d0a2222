"""Our own tables: one row for each series and MTU."""

import polars as pl

from orchestration import catalogue
from orchestration.ingest.balancing.columns import (
    given,
    placed,
    starts,
    utc_times,
    values,
    with_lengths,
)
from orchestration.ingest.balancing.files import Source
from orchestration.ingest.balancing.rows import END, PRODUCTS, ROLE, flag
from orchestration.ingest.files.tables import Table
from orchestration.ingest.notes import Notes
from orchestration.ingest.wording import did_you_mean, listing

_STARTS = ("mtu_start", "mtu_start_utc")
_ENDS = ("mtu_end", "mtu_end_utc")
_TIMES = (*_STARTS, *_ENDS, "mtu_minutes")
_CHOICES = {"product": PRODUCTS, "direction": ("up", "down"), "side": ("buy", "sell")}
CLUES = (
    *_TIMES,
    *dict.fromkeys(n for role in ROLE.values() for n in role.series + role.values + role.optional),
)


def read(source: Source, table: Table, notes: Notes) -> pl.DataFrame:
    layout = ROLE[source.role]
    _check_header(source, table, notes)
    start = next(name for name in _STARTS if name in table.frame)
    rows = placed(
        table,
        mtu_start_utc=starts(source, table, start, notes),
        **{name: _key(source, table, name) for name in layout.series},
        **{name: _value(table, name) for name in layout.values + layout.optional},
    )
    end = next((name for name in _ENDS if name in table.frame), None)
    ends = pl.lit(None, pl.Datetime("us")) if end is None else utc_times(source, table, end, notes)
    rows = rows.with_columns(mtu_end_utc=ends)
    if source.role == "bids":
        rows = rows.with_columns(pl.col("is_block").fill_null(END.is_not_null()))
    return _with_choices(with_lengths(table, rows))


def _check_header(source: Source, table: Table, notes: Notes) -> None:
    layout, header = ROLE[source.role], table.frame.columns
    supplied = [key for key in ("zone", "product") if getattr(source.entry, key)]
    missing = [name for name in layout.series + layout.values if name not in header + supplied]
    if not set(_STARTS) & set(header):
        missing.insert(0, "mtu_start")
    if missing == ["zone"]:
        given(source, "zone")
    # An order book has the columns of prices too.
    if source.role == "prices" and {"side", "volume_mw"} <= set(header):
        source.require_role("order_books")
    if missing:
        for role, other in reversed(ROLE.items()):
            if set(other.series + other.values) <= set(header):
                source.require_role(role)
        cure = (
            f"Add or rename columns: it has {listing(header, 12)}. docs/balancing-inputs.md "
            f"lists the layouts that are read as {source.role}."
        )
        raise table.error(None, None, f"the header lacks {listing(missing, None)}", cure)
    known = (*_TIMES, *layout.series, *layout.values, *layout.optional)
    others = [name for name in header if name not in known]
    unused = [name for name in (*layout.optional, "mtu_end", "mtu_minutes") if name not in header]
    for name in others:
        # A misspelt minimum or group would quietly turn a bid into another.
        if source.role in ("bids", "order_books") and (hint := did_you_mean(name, unused)):
            cure = f"{hint}Rename or remove it."
            raise table.error(None, name, f"this is not a column of {source.role}", cure)
    if others:
        message = f"{source.name} has columns that are not read: {listing(others, None)}."
        notes.add("ignored", f"Columns of {source.name}", message)


def _key(source: Source, table: Table, name: str) -> pl.Series | pl.Expr:
    return table.text(name) if name in table.frame else given(source, name)


def _value(table: Table, name: str) -> pl.Series:
    dtype = catalogue.FIELDS[name].dtype
    if dtype == pl.Boolean:
        return table.flags(name, optional=True)
    return table.text(name, optional=True) if dtype == pl.String else values(table, name)


def _with_choices(rows: pl.DataFrame) -> pl.DataFrame:
    for name, choices in _CHOICES.items():
        if name in rows.columns:
            spellings = {choice.lower(): choice for choice in choices}
            spelled = pl.col(name).str.to_lowercase().replace_strict(spellings, default=None)
            problem = pl.format(f"'{{}}' is not a {name}. Use {listing(choices)}.", name)
            rows = flag(rows, spelled.is_null(), problem)
            rows = rows.with_columns(spelled.fill_null(pl.col(name)))
    return rows
