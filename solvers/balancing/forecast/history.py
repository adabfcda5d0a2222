"""Price spreads and published forecasts, as arrays by direction of a border, day and slot."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
import polars as pl

from solvers.balancing.calendar import Flags, Floats, Integers, Timeline, tidy

BORDER = ["from_zone", "to_zone"]
LEVEL = "markup_level_eur_per_mwh"
NO_MTU = 24 * 60


@dataclass(frozen=True)
class History:
    timeline: Timeline
    borders: pl.DataFrame
    spread: Floats
    """The price in `to_zone` less the price in `from_zone`."""
    mtu_minutes: Integers
    """By border and day, the shortest MTU of the two zones; `NO_MTU` without a spread."""
    price: Floats
    """By zone, in the order of `zones_of`."""

    @property
    def is_complete(self) -> Flags:
        """By border and day: both zones have a price in every MTU."""
        return (np.isfinite(self.spread) == self.timeline.exists).all(axis=2)


@dataclass(frozen=True)
class Published:
    """What allocations applied, on the border-days in `is_applied`."""

    is_applied: Flags
    mtu_minutes: Integers
    reference: Integers
    level: Floats
    initial: Floats
    markup: Floats
    allocated_mw: Floats


def within(rows: pl.DataFrame, first: date, last: date) -> pl.DataFrame:
    return rows.filter(pl.col("delivery_day").is_between(first, last))


def shortest_mtu_minutes(*tables: pl.DataFrame | None) -> int:
    lengths = (rows["mtu_minutes"].to_numpy() for rows in tables if rows is not None)
    return min(int(each.min(initial=60)) for each in lengths)


def zones_of(borders: pl.DataFrame) -> list[str]:
    return sorted({*borders["from_zone"], *borders["to_zone"]})


def by_zone(rows: pl.DataFrame, zones: Sequence[str]) -> pl.DataFrame:
    """The rows of these zones, with their place in the list as `item`."""
    return rows.join(
        pl.DataFrame({"zone": zones}, {"zone": pl.String}).with_row_index("item"), "zone"
    )


def ends_of(borders: pl.DataFrame) -> list[list[int]]:
    """The places in `zones_of` of each border's first zone, and of its second."""
    zones = zones_of(borders)
    return [[zones.index(zone) for zone in borders[end]] for end in BORDER]


def read_history(prices: pl.DataFrame, borders: pl.DataFrame, timeline: Timeline) -> History:
    borders = borders.select(BORDER).unique().sort(BORDER)
    zones = zones_of(borders)
    rows = by_zone(within(prices, timeline.first, timeline.last), zones)
    price = timeline.spread_out(rows, "price_eur_per_mwh", len(zones))
    minutes = np.full(price.shape[:2], NO_MTU)
    place = (rows["item"].to_numpy(), timeline.days_of(rows))
    np.minimum.at(minutes, place, rows["mtu_minutes"].to_numpy().astype(np.int64))
    origin, target = ends_of(borders)
    spread = tidy(price[target] - price[origin])
    shortest = np.minimum(minutes[origin], minutes[target])
    shortest = np.where(np.isnan(spread).all(2), NO_MTU, shortest)
    return History(timeline, borders, spread, shortest, price)


def read_published(applied: pl.DataFrame | None, history: History) -> Published | None:
    """From the rows of `border_allocations` in force. A row without a forecast applied none."""
    if applied is None or applied.is_empty():
        return None
    timeline, count = history.timeline, len(history.borders)
    rows = (
        within(applied, timeline.first, timeline.last)
        .drop_nulls("forecast_value_eur_per_mwh")
        .join(history.borders.with_row_index("item"), BORDER)
    )
    shown = pl.when(pl.col("initial_value_eur_per_mwh") > 0).then("markup_eur_per_mwh")
    days = rows.group_by("item", "delivery_day").agg(
        pl.col("mtu_minutes").min(),
        reference=(pl.col("reference_day").max() - timeline.first).dt.total_days(),
        level=(pl.coalesce(LEVEL, shown) if LEVEL in rows.columns else shown).max(),
    )

    def daily(column: str, otherwise: float) -> np.ndarray:
        result = np.full(history.mtu_minutes.shape, otherwise)
        result[days["item"].to_numpy(), timeline.days_of(days)] = days[column].to_numpy()
        return result

    minutes = daily("mtu_minutes", NO_MTU)
    return Published(
        minutes != NO_MTU,
        minutes,
        daily("reference", -1),
        daily("level", np.nan),
        timeline.spread_out(rows, "initial_value_eur_per_mwh", count),
        timeline.spread_out(rows, "markup_eur_per_mwh", count),
        timeline.spread_out(rows, "allocated_mw", count),
    )
