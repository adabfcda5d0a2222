"""Tables of Energinet's Energi Data Service: day-ahead prices, and demand for reserves."""

import re

import polars as pl

from orchestration.ingest.balancing import columns
from orchestration.ingest.balancing.files import Source
from orchestration.ingest.files.tables import Table
from orchestration.ingest.notes import Notes

_TIMES = ("HourUTC", "TimeUTC", "hour_utc", "time_utc")
_ZONES = ("PriceArea", "price_area")
_PRICES = ("SpotPriceEUR", "DayAheadPriceEUR", "spot_price_eur")
_DEMANDS = {"UpDemandMW": "up", "DownDemandMW": "down"}
CLUES = (*_TIMES, *_ZONES, *_PRICES, *_DEMANDS)


def recognises(table: Table) -> bool:
    return bool(_present(table, _TIMES) and _present(table, _ZONES))


def read(source: Source, table: Table, notes: Notes) -> pl.DataFrame:
    prices, demands = _present(table, _PRICES), _present(table, tuple(_DEMANDS))
    if not prices and not demands:
        # What was procured in a zone includes its exports, so it cannot stand for demand.
        raise source.holds("Energinet data with no day-ahead price in EUR and no demand column")
    source.require_role("prices" if prices else "demand")
    rows = columns.placed(
        table,
        mtu_start_utc=table.timestamps(_present(table, _TIMES)[0]),
        zone=table.text(_present(table, _ZONES)[0]),
    )
    if prices:
        # Energinet keeps cents in single precision: 16.71 comes as 16.709999.
        return rows.with_columns(price_eur_per_mwh=columns.values(table, prices[0]).round(3))
    rows = rows.with_columns(product=_product(source, notes))
    return pl.concat(
        rows.with_columns(direction=pl.lit(_DEMANDS[name]), demand_mw=columns.values(table, name))
        for name in demands
    )


def _present(table: Table, names: tuple[str, ...]) -> list[str]:
    return [name for name in names if name in table.frame]


def _product(source: Source, notes: Notes) -> pl.Expr:
    """The tables of aFRR and mFRR have the same columns, so only their names tell them apart."""
    for part in reversed(re.split(r"[/\\]", source.name.lower())[-2:]):
        named = [product for product in ("aFRR", "mFRR") if product.lower() in part]
        if source.entry.product is None and len(named) == 1:
            message = f"{source.name} names no product. By its path it was read as {named[0]}."
            notes.add("assumed", "Product of demand", message)
            return pl.lit(named[0])
    return columns.given(source, "product")
