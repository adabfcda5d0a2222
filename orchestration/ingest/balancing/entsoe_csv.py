"""The tables that the Transparency Platform's pages export, in both generations."""

import re

import polars as pl

from orchestration.ingest.balancing import columns
from orchestration.ingest.balancing.files import Source
from orchestration.ingest.balancing.rows import START, flag
from orchestration.ingest.files.tables import Table
from orchestration.ingest.notes import Notes

CLUES = ("MTU (CET/CEST)", "MTU (UTC)", "Time (CET/CEST)", "Time (UTC)", "Area", "Sequence")
_TIME = re.compile(r"(?i)(MTU|Time) \((.+)\)$")
_PRICE = re.compile(r"(?i)Day-ahead Price [\[(](\w+)/MWh[\])]$")
_WAY = re.compile(r"(?i)(.+?) *> *(.+?) *\[MW\]$")
_CLOCK = r"(\d\d)[./](\d\d)[./](\d{4}) (\d\d):(\d\d)(?::00)?(?: \((CES?T|UTC)\))?"


def recognises(table: Table) -> bool:
    header = table.frame.columns
    return any(map(_TIME.match, header)) and any(_PRICE.match(n) or _WAY.match(n) for n in header)


def read(source: Source, table: Table, notes: Notes) -> pl.DataFrame:
    price = next(filter(None, map(_PRICE.match, table.frame.columns)), None)
    source.require_role("prices" if price else "capacities")
    if price:
        return _prices(source, table, price, notes)
    periods = _periods(table, columns.placed(table))
    rows = pl.concat(
        periods.with_columns(
            from_zone=pl.lit(way[1]),
            to_zone=pl.lit(way[2]),
            capacity_mw=columns.values(table, way[0]),
        )
        for way in filter(None, map(_WAY.match, table.frame.columns))
    )
    return columns.without_skipped_hour(source, rows, "capacity_mw", notes)


def _prices(source: Source, table: Table, price: re.Match[str], notes: Notes) -> pl.DataFrame:
    # The older export names the zone in a header with no cells below it.
    named = [name for name in table.frame.columns if name.startswith("BZN|")]
    zone: pl.Series | pl.Expr
    if "Area" in table.frame:
        zone = table.text("Area")
    else:
        zone = pl.lit(named[0]) if named else columns.given(source, "zone")
    rows = columns.placed(
        table,
        zone=zone,
        price_eur_per_mwh=columns.values(table, price[0]),
        auction=table.text("Sequence", optional=True).str.extract(r"(\d{1,9})").cast(pl.Int64),
        currency=table.text("Currency", optional=True).fill_null(price[1]),
    )
    is_foreign = pl.col("currency").str.to_uppercase() != "EUR"
    rows = flag(
        _periods(table, rows, "zone", "auction"),
        is_foreign & pl.col("price_eur_per_mwh").is_not_null(),
        pl.format("prices are in {}. Give them in EUR.", "currency"),
    )
    return columns.without_skipped_hour(source, rows, "price_eur_per_mwh", notes)


def _periods(table: Table, rows: pl.DataFrame, *series: str) -> pl.DataFrame:
    """Add the start and end, from labels such as `01.01.2023 00:00 - 01.01.2023 01:00`."""
    header = next(filter(None, map(_TIME.match, table.frame.columns)))
    column, clock = header[0], header[2].upper()
    if clock not in ("UTC", "CET/CEST", "CET"):
        cure = "Export the table again in UTC or CET/CEST."
        raise table.error(None, column, f"the times are in {clock}", cure)
    parts = table.text(column).str.extract_groups(f"^{_CLOCK} [-\u2013] {_CLOCK}$").struct.unnest()

    def time_from(first: int) -> pl.Expr:
        text = pl.concat_str([str(first + n) for n in range(5)], separator=" ")
        return text.str.to_datetime("%d %m %Y %H %M", time_unit="us", strict=False)

    rows = rows.with_columns(
        parts.select(mtu_start_utc=time_from(1), end=time_from(7), mark="6", end_mark="12")
    )
    cure = "Export the table again, and do not edit its times."
    unread = rows["mtu_start_utc"].is_null() | rows["end"].is_null()
    table.refuse(unread, column, "'{}' is not a period", cure)
    length = pl.col("end") - START
    if clock != "UTC":
        start = pl.coalesce(_marked(START, "mark"), columns.local_starts(rows, *series))
        # Unmarked labels ignore the clock change: each spans its own length on the clock.
        length = pl.coalesce(_marked(pl.col("end"), "end_mark") - start, length)
        rows = rows.with_columns(mtu_start_utc=start, length=length)
        length = pl.col("length")
    return rows.with_columns(mtu_end_utc=START + length)


def _marked(time: pl.Expr, mark: str) -> pl.Expr:
    """A clock time in UTC where it is marked as CET or CEST, else null."""
    hours = pl.col(mark).replace_strict({"CET": 1, "CEST": 2}, default=None, return_dtype=pl.Int64)
    return time - pl.duration(hours=hours)
