"""Order books in a day's MTUs: its own, or those of a reference day."""

from collections.abc import Collection
from datetime import date

import polars as pl

from solvers.balancing.calendar import matching_hours, mtu_starts_utc
from solvers.balancing.mtus import START
from solvers.balancing.order_book import LINKS

_SLOT_MINUTES = 15


def books_of(
    orders: pl.DataFrame, source: date, day: date, minutes: int, *, fills_gaps: bool = False
) -> pl.DataFrame:
    """The orders of day `source` in the MTUs of `day`, matched by local clock time.

    Shorter orders count for their share of an MTU. With `fills_gaps`, a zone's MTU without orders
    takes the MTU before, and is marked `is_filled`.
    """
    book = ["zone", "source_start", "mtu_minutes"]
    orders = orders.filter(delivery_day=source).rename({START: "source_start"})
    end = pl.col("source_start") + pl.duration(minutes="mtu_minutes")
    slots = pl.datetime_ranges("source_start", end, f"{_SLOT_MINUTES}m", closed="left")
    covered = (
        orders.select(book).unique().with_columns(slot=slots).explode("slot", empty_as_null=False)
    )
    given = covered.select("zone", "slot", found="slot").unique()
    found = pl.col("found").forward_fill().over("zone") if fills_gaps else pl.col("found")
    weights = (
        _matching_slots(source, day)
        .join(given.select("zone").unique(), how="cross")
        .join(given, on=["zone", "slot"], how="left")
        .sort(START)
        .select("zone", pl.col(START).dt.truncate(f"{minutes}m"), slot=found, own="found")
        .join(covered, on=["zone", "slot"])
        .group_by(START, *book)
        .agg(weight=pl.len() * _SLOT_MINUTES / minutes, is_filled=pl.col("own").is_null().any())
    )
    name = pl.format("{} {}", "order_id", pl.col("source_start").dt.strftime("%H:%M"))
    return (
        weights.join(orders, on=book)
        .select(
            *(START, "zone", "side", "price_eur_per_mwh", "is_filled"),
            *(link for link in LINKS if link in orders.columns),
            order_id=pl.when(pl.struct(START, "order_id").is_duplicated())
            .then(name)
            .otherwise("order_id"),
            volume_mw=pl.col("volume_mw") * pl.col("weight"),
        )
        .sort(START, "order_id")
    )


def unlinked(orders: pl.DataFrame) -> pl.DataFrame:
    return orders.with_columns(**dict.fromkeys(LINKS, pl.lit(None, pl.String)))


def missing_books(
    books: pl.DataFrame, zones: Collection[str], day: date, minutes: int
) -> pl.DataFrame:
    """The MTUs and zones that have no order."""
    wanted = pl.DataFrame({START: mtu_starts_utc(day, minutes)}).join(
        pl.DataFrame({"zone": sorted(zones)}), how="cross"
    )
    return wanted.join(books, on=[START, "zone"], how="anti").sort(START, "zone")


def _matching_slots(source: date, day: date) -> pl.DataFrame:
    """Each slot of the day, with the source's `slot` that it takes."""
    hours = matching_hours(source, day).select("shift", own=pl.col("hour") + pl.col("shift"))
    slots = pl.DataFrame({START: mtu_starts_utc(day, _SLOT_MINUTES)})
    return (
        slots.with_columns(own=pl.col(START).dt.truncate("1h"))
        .join(hours, on="own")
        .select(START, slot=pl.col(START) - pl.col("shift"))
    )
