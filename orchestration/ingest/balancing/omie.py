"""OMIE's aggregate curves of the Iberian day-ahead market (`curva_pbc`)."""

from dataclasses import replace

import polars as pl

from orchestration.ingest.balancing import columns
from orchestration.ingest.balancing.files import Source
from orchestration.ingest.balancing.rows import START, delivery_day, flag, from_local
from orchestration.ingest.files.tables import Table
from orchestration.ingest.notes import Notes

_PERIODS = ("Hora", "Periodo")
_VOLUMES = ("Energía Compra/Venta", "Potencia Compra/Venta")
_SIDE, _PRICE, _STATE = "Tipo Oferta", "Precio Compra/Venta", "Ofertada (O)/Casada (C)"
CLUES = (*_PERIODS, *_VOLUMES, "Fecha", "Pais", _SIDE, _PRICE, _STATE)
_BOTH_ZONES = "MI"
# The files state no unit. OMIE went from cent/kWh to EUR/MWh during 2010, and buyers always bid
# at the cap, so the highest price tells the two apart.
_LAST_YEAR_IN_CENTS = 2010
_CAP_CENT_PER_KWH = 18.03


def recognises(table: Table) -> bool:
    return _SIDE in table.frame and _PRICE in table.frame


def read(source: Source, table: Table, notes: Notes) -> pl.DataFrame:
    """The offered curves. The matched ones repeat a part of them."""
    source.require_role("order_books")
    rows = curves(source, table, notes).filter(~pl.col("is_matched"))
    message = (
        f"{source.name} holds OMIE's offered and matched curves. The offered are read, as "
        "divisible steps without their complex conditions, so they may clear at another price "
        "than OMIE's."
    )
    notes.add("assumed", "OMIE's curves", message)
    if source.entry.zone is None and _BOTH_ZONES not in rows["zone"]:
        return rows
    rows = rows.with_columns(zone=columns.given(source, "zone"))
    message = f"All orders of {source.name}, Spanish and Portuguese, are in {source.entry.zone}."
    notes.add("assumed", "Iberia as one zone", message)
    return rows


def curves(source: Source, table: Table, notes: Notes) -> pl.DataFrame:
    """Every step, offered or matched, in MW and EUR/MWh."""
    period, volume = (_one_of(table, names) for names in (_PERIODS, _VOLUMES))
    table = table.filter(table.text(period, optional=True).ne_missing("*"))
    sides = table.names_from(_SIDE, ("C", "V"), "a side")
    rows = columns.placed(
        table,
        zone=table.text("Pais"),
        side=sides.replace({"C": "buy", "V": "sell"}),
        volume_mw=_numbers(table, volume),
        price_eur_per_mwh=_numbers(table, _PRICE),
        is_matched=table.names_from(_STATE, ("O", "C"), "offered or matched") == "C",
    )
    rows = _with_periods(table, period, rows)
    price = pl.col("price_eur_per_mwh")
    is_early = pl.col("day").dt.year() <= _LAST_YEAR_IN_CENTS
    is_in_cents = is_early & (price.max().over("day") <= _CAP_CENT_PER_KWH)
    if rows.select(is_in_cents.any()).item():
        message = f"{source.name} states no unit. By its date and prices it was read as cent/kWh."
        notes.add("assumed", "Unit of OMIE's prices", message)
    return rows.with_columns(pl.when(is_in_cents).then((price * 10).round(6)).otherwise(price))


def _one_of(table: Table, names: tuple[str, str]) -> str:
    for name in names:
        if name in table.frame:
            return name
    problem = f"the header lacks '{names[0]}' or '{names[1]}'"
    raise table.error(None, None, problem, "Download the file again.")


def _numbers(table: Table, column: str) -> pl.Series:
    """In OMIE's own text a point parts thousands, whether or not a decimal comma follows."""
    text = table.text(column, optional=True)
    if table.delimiter == ";" and text.str.contains(r"^-?\d{1,3}(\.?\d{3})*(,\d+)?$").all():
        plain = text.str.replace_all(".", "", literal=True).str.replace(",", ".")
        table = replace(table, frame=table.frame.with_columns(plain), delimiter=",")
    return columns.values(table, column)


def _with_periods(table: Table, column: str, rows: pl.DataFrame) -> pl.DataFrame:
    """Hours count from local midnight, up to 23, 24 or 25. `H3Q2` is a quarter of hour 3."""
    days = table.text("Fecha").str.to_date("%d/%m/%Y", strict=False)
    is_bad = days.is_null() | (days.dt.year() < 1998)
    table.refuse(is_bad, "Fecha", "'{}' is not a day", "Write it as in 31/01/2025.")
    labels = table.text(column)
    is_period = labels.str.contains(r"^(\d\d?|H\d\d?Q[1-4])$")
    table.refuse(~is_period, column, "'{}' is not a period", "Write it as in 7, or H7Q1.")
    hour = labels.str.extract(r"(\d+)").cast(pl.Int64)
    cure = "Write a quarter-hour as in H7Q1."
    table.refuse(~hour.is_between(1, 25), column, "'{}' is not an hour of a day", cure)
    rows = rows.with_columns(day=days, hour=hour, quarter=labels.str.extract(r"Q(\d)").cast(int))
    quarter = pl.col("quarter")
    elapsed = pl.duration(minutes=60 * (pl.col("hour") - 1) + 15 * (quarter.fill_null(1) - 1))
    length = pl.duration(minutes=pl.when(quarter.is_null()).then(60).otherwise(15))
    midnight = from_local(pl.col("day").cast(pl.Datetime("us")))
    rows = rows.with_columns(mtu_start_utc=midnight + elapsed)
    is_surplus = delivery_day(START) != pl.col("day")
    problem = pl.format("{} has no hour {}. Download the file again.", "day", "hour")
    # The fault belongs to the day that the row names, not to the next.
    rows = flag(rows, is_surplus, problem).with_columns(
        mtu_start_utc=pl.when(is_surplus).then(midnight).otherwise(START)
    )
    return rows.with_columns(mtu_end_utc=START + length)
