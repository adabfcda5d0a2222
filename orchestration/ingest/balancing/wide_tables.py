"""Prices with a column of times and a column for each zone."""

import re
from collections.abc import Collection
from dataclasses import replace

import polars as pl

from orchestration.errors import InputError
from orchestration.ingest.balancing import columns
from orchestration.ingest.balancing.files import Source
from orchestration.ingest.balancing.rows import START
from orchestration.ingest.balancing.zones import is_known_zone, zone_name
from orchestration.ingest.files.tables import Table
from orchestration.ingest.notes import Notes
from orchestration.ingest.wording import listing

CLUES = ("CET", "CET/CEST", "UTC", "time", "timestamp", "datetime")
_TIME = re.compile(r"(?i)CES?T|UTC|time|date|mtu.start|\(index\)")
_SUFFIX = re.compile(r"(?i)([\s_-]+(DA|day.ahead|spot))?([\s_-]+prices?)?(\s*[(\[]EUR/MWh[)\]])?$")


def zone_columns(table: Table, zones: Collection[str]) -> dict[str, str]:
    """The zone of each column that is headed by one. Empty if the table is not a wide one."""
    if "zone" in table.frame or not any(map(_TIME.search, table.frame.columns)):
        return {}
    names = {column: zone_name(_SUFFIX.sub("", column)) for column in table.frame.columns}
    return {column: zone for column, zone in names.items() if zone in zones or is_known_zone(zone)}


def read(source: Source, table: Table, zones: Collection[str], notes: Notes) -> pl.DataFrame | None:
    source.require_role("prices")
    zone_of = zone_columns(table, zones)
    others = [name for name in table.frame.columns if name not in zone_of]
    candidates = [name for name in others if _TIME.search(name)]
    time = min(candidates, key=lambda name: ("UTC" not in name.upper(), name == "(index)"))
    if unread := [name for name in others if name not in (time, "mtu_minutes")]:
        message = f"{source.name} has columns that name no zone: {listing(unread, None)}."
        notes.add("ignored", f"Columns of {source.name}", message)
    if foreign := sorted(set(zone_of.values()) - set(zones)):
        message = f"Columns of prices for other zones are not read: {listing(foreign, None)}."
        notes.add("ignored", "Outside the platform", message)
    wanted = [column for column, zone in zone_of.items() if zone in zones]
    if not wanted:
        return None
    times = columns.with_lengths(table, _starts(source, table, time, notes))
    rows = pl.concat([times.with_columns(zone=pl.lit(zone_of[column])) for column in wanted])
    rows = rows.with_columns(price_eur_per_mwh=_prices(table, wanted))
    return columns.without_skipped_hour(source, rows, "price_eur_per_mwh", notes)


def _starts(source: Source, table: Table, time: str, notes: Notes) -> pl.DataFrame:
    if re.search(r"(?i)(?<![a-z])([EW]ES?T|local)(?![a-z])", time):
        cure = "Add the offset to each time, or give them in UTC or CET/CEST."
        table.refuse(~columns.has_offset(table, time), time, "'{}' has no offset", cure)
    if not columns.names_local_time(time):
        return columns.placed(table, mtu_start_utc=columns.starts(source, table, time, notes))
    rows = columns.placed(
        table, mtu_start_utc=table.timestamps(time), is_exact=columns.has_offset(table, time)
    )
    if rows["is_exact"].all():
        return rows
    return rows.with_columns(pl.when("is_exact").then(START).otherwise(columns.local_starts(rows)))


def _prices(table: Table, wanted: list[str]) -> pl.Series:
    """The columns end to end: one parse of them all is far quicker than one for each."""
    stacked = pl.concat([table.frame[column].cast(pl.String).alias("price") for column in wanted])
    try:
        return columns.values(replace(table, frame=stacked.to_frame(), rows=None), "price")
    except InputError:
        return pl.concat([columns.values(table, column).alias("price") for column in wanted])
