"""What the Italy North (IN) and Greece-Italy (GI) rules share."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date

import polars as pl

from solvers.balancing.allocation import allocate
from solvers.balancing.assembly import BORDER, MARKET
from solvers.balancing.auction import Auction, Award, reserve_ends
from solvers.balancing.calendar import mtu_starts_utc
from solvers.balancing.italy.day_types import References
from solvers.balancing.italy.limits import yearly_limit_mw
from solvers.balancing.italy.reference_rows import moved
from solvers.balancing.italy.settings import Ends
from solvers.balancing.italy.spreads import BALANCING_VALUE
from solvers.balancing.mtus import START, in_mtus
from solvers.balancing.rules.declaration import DayInputs, Decision
from solvers.balancing.rules.steps import auction_of, limited
from solvers.balancing.settings import AllocationSettings
from solvers.errors import RefusedError
from solvers.notes import Notes

ENDS = BORDER[1:]
ROUTE = [*MARKET, *ENDS]
ENERGY_VALUE = "initial_value_eur_per_mwh"
PRICE = "price_eur_per_mwh"


def border_ends(inputs: DayInputs) -> list[Ends]:
    return sorted(inputs.borders.select(ENDS).rows())


def by_border(inputs: DayInputs, value: Callable[[Ends], float]) -> pl.Expr:
    column = pl.lit(None, pl.Float64)
    for ends in border_ends(inputs):
        is_it = pl.when(from_zone=ends[0], to_zone=ends[1])
        column = is_it.then(float(value(ends))).otherwise(column)
    return column


def by_zone(values: Mapping[str, float], default: float) -> pl.Expr:
    return pl.col("zone").replace_strict(values, default=default, return_dtype=pl.Float64)


def yearly_limits(inputs: DayInputs, share: float | None, known: References) -> pl.Expr:
    """Each border's limit in MW, from the capacities known at the decision."""
    earlier = inputs.earlier("border_capacities")
    capacities = inputs.capacities.clear() if earlier.is_empty() else earlier
    capacities = capacities.filter(pl.col("delivery_day") <= known.known_until)
    return by_border(
        inputs,
        lambda ends: yearly_limit_mw(
            ends, inputs.day, capacities, share, known.settings, known.notes
        ),
    )


def within_capacity(borders: pl.DataFrame, limit_mw: pl.Expr) -> pl.DataFrame:
    """No limit exceeds the MTU's own capacity, and scarcity raises none."""
    capacity = pl.col("capacity_mw")
    share = pl.when(capacity > 0).then((limit_mw / capacity).clip(0.0, 1.0)).otherwise(0.0)
    return limited(borders, share)


def whole_days(rows: pl.DataFrame, known: References) -> dict[str, set[date]]:
    """By zone, the days within reach on which it has a row in every MTU."""
    if rows.is_empty():
        return {}
    age = (known.known_until - pl.col("delivery_day")).dt.total_days()
    covered = (
        rows.filter(age.is_between(0, known.settings.max_reference_age_days))
        .group_by("zone", "delivery_day", START)
        .agg(pl.max("mtu_minutes"))
        .group_by("zone", "delivery_day")
        .agg(pl.sum("mtu_minutes"))
    )
    days: dict[str, set[date]] = {}
    for zone, day, minutes in covered.rows():
        if minutes >= 60 * len(mtu_starts_utc(day, 60)):
            days.setdefault(zone, set()).add(day)
    return days


def bid_days(inputs: DayInputs, zone: str) -> set[date]:
    """The earlier days with the zone's bids."""
    bids = inputs.earlier("bids")
    return set() if bids.is_empty() else set(bids.filter(zone=zone)["delivery_day"].unique())


def price_reference(day: date, ends: Ends, priced: dict[str, set[date]], known: References) -> date:
    usable = priced.get(ends[0], set()) & priced.get(ends[1], set())
    if (reference := known.choose(day, ends, usable, "day-ahead prices")) is None:
        raise RefusedError(
            f"None of the {known.settings.max_reference_age_days} days up to {known.known_until}, "
            f"the last known at the decision, has prices for {' and '.join(sorted(ends))} in every "
            "MTU. Add the day-ahead prices of those days."
        )
    return reference


def reference_prices(inputs: DayInputs, reference: date) -> pl.DataFrame:
    """The reference day's prices in the day's own MTUs."""
    prices = moved(inputs.earlier("day_ahead_prices"), reference, inputs.day)
    return in_mtus(prices, ["zone"], inputs.minutes, [pl.mean(PRICE)])


def energy_values(prices: pl.DataFrame, borders: list[Ends]) -> pl.DataFrame:
    """The spread in each border's direction, and 0 against it (GI Art. 8(3)(b))."""
    return (
        pl.DataFrame(borders, ENDS, orient="row")
        .join(prices.select(START, from_zone="zone", low=PRICE), on="from_zone")
        .join(prices.select(START, to_zone="zone", high=PRICE), on=[START, "to_zone"])
        .select(*BORDER, (pl.col("high") - pl.col("low")).round(9).clip(0.0).alias(ENERGY_VALUE))
    )


def balancing_values(auction: Auction, alone: Award, borders: list[Ends]) -> pl.DataFrame:
    """The spread of the zones' own prices (GI Art. 9(5)), and the receiver's price and demand."""
    price = pl.Series(alone.price_eur_per_mw_h, nan_to_null=True)
    needs = auction.needs.select(*MARKET, "zone", "demand_mw").with_columns(price=price)
    return (
        pl.DataFrame(borders, ENDS, orient="row")
        .join(needs.select(MARKET).unique(), how="cross")
        .with_columns(**reserve_ends())
        .join(needs.select(*MARKET, provider="zone", low="price"), on=[*MARKET, "provider"])
        .join(needs.rename({"zone": "receiver"}), on=[*MARKET, "receiver"])
        .select(
            *(*ROUTE, "provider", "receiver", "price", "demand_mw"),
            (pl.col("price") - pl.col("low")).round(9).clip(0.0).alias(BALANCING_VALUE),
        )
    )


def with_forecast(borders: pl.DataFrame, values: pl.DataFrame, markup: pl.Expr) -> pl.DataFrame:
    """`values` has each border's value for energy, and its reference day."""
    return (
        borders.drop("reference_day", ENERGY_VALUE)
        .join(values, on=BORDER, how="left", maintain_order="left")
        .with_columns(markup_eur_per_mwh=markup)
        .with_columns(forecast_value_eur_per_mwh=pl.col(ENERGY_VALUE) + markup)
        .with_columns(energy_value_eur_per_mwh="forecast_value_eur_per_mwh")
    )


def procured_within(
    inputs: DayInputs,
    borders: pl.DataFrame,
    set_aside: pl.DataFrame,
    settings: AllocationSettings,
    notes: Notes,
) -> Decision:
    """The actual bids at least cost, each product within its own capacity (IN 7(2)(h), GI 6(2)(d)).

    `set_aside` has the columns of `balancing_value_forecasts`.
    """
    wanted, room = pl.sum("set_aside_mw").over(BORDER), pl.col("limit_mw")
    set_aside = set_aside.join(borders.select(*BORDER, "limit_mw"), on=BORDER)
    cut = set_aside.filter(wanted > room + 1e-5).select(pl.format("{} to {}", *ENDS).unique())
    notes.listing(
        "fall_back",
        "Less capacity than was set aside",
        "In some MTUs the capacity is less than was decided, so all products are cut pro rata",
        cut.to_series().sort(),
    )
    kept = pl.when(wanted > room).then(room / wanted).otherwise(1.0)
    set_aside = set_aside.with_columns(pl.col("set_aside_mw") * kept, mtu_minutes=inputs.minutes)
    total = set_aside.group_by(BORDER).agg(total_mw=pl.sum("set_aside_mw"))
    auction = auction_of(inputs, borders, settings, notes)
    total_mw = auction.borders.join(total, on=BORDER, how="left", maintain_order="left")[
        "total_mw"
    ].fill_null(0.0)
    caps = set_aside.select(*ROUTE, cap_mw="set_aside_mw")
    routes = auction.routes.join(caps, on=ROUTE, how="left", maintain_order="left")
    auction = replace(
        auction,
        borders=auction.borders.with_columns(
            limit_mw=total_mw, highest_limit_mw=total_mw, energy_value_eur_per_mwh=0.0
        ),
        routes=routes.with_columns(pl.col("cap_mw").fill_null(0.0)),
        is_set_aside=True,
    )
    stored = [*ROUTE, "mtu_minutes", "reference_day", BALANCING_VALUE, "set_aside_mw"]
    return Decision(
        auction,
        allocate(auction, settings.max_gap),
        set_aside_mw=total_mw.to_numpy(),
        tables={"balancing_value_forecasts": set_aside.select(stored).sort(ROUTE)},
    )


def nothing_set_aside(borders: pl.DataFrame) -> pl.DataFrame:
    texts = dict.fromkeys(("product", "direction"), pl.lit(None, pl.String))
    numbers = dict.fromkeys((BALANCING_VALUE, "set_aside_mw"), pl.lit(None, pl.Float64))
    return borders.select(*BORDER, "reference_day", **texts, **numbers).clear()
