"""What the market-based and the co-optimised process of HCZCAM share."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta

import polars as pl

from solvers.balancing.auction import Auction
from solvers.balancing.day_books import books_of, missing_books
from solvers.balancing.forecast.settings import ForecastSettings
from solvers.balancing.forecast.values import day_forecast
from solvers.balancing.mtus import START
from solvers.balancing.rules.declaration import DayInputs
from solvers.balancing.rules.domain import auction_on_domain
from solvers.balancing.rules.steps import day_borders
from solvers.balancing.settings import AllocationSettings
from solvers.errors import RefusedError
from solvers.notes import Notes

Limits = tuple[pl.Expr, float]
"""Each border's share, and the standard one."""


def days_before(day: date, count: int) -> list[date]:
    return [day - timedelta(days=age) for age in range(1, count + 1)]


def whole_books(inputs: DayInputs, orders: pl.DataFrame) -> pl.DataFrame:
    """The platform's orders for the day, which every zone must have in every MTU."""
    own = orders.filter(pl.col("zone").is_in(inputs.zones))
    books = books_of(own, inputs.day, inputs.day, inputs.minutes)
    if len(missing := missing_books(books, inputs.zones, inputs.day, inputs.minutes)):
        raise RefusedError(
            f"There are no day-ahead orders of {', '.join(missing['zone'].unique().sort())} in "
            f"{missing[START].n_unique()} of the MTUs, the first at "
            f"{missing[START][0]:%Y-%m-%d %H:%M} UTC. Add them to 'order_books'."
        )
    return books


def on_books(
    inputs: DayInputs,
    books: pl.DataFrame,
    limits: Limits,
    settings: AllocationSettings,
    notes: Notes,
) -> Auction:
    """The auction in which order books give capacity its value for energy."""
    borders = day_borders(inputs).with_columns(energy_value_eur_per_mwh=0.0)
    capped = _within_price_cap(inputs, settings, notes)
    auction = auction_on_domain(capped, borders, (*limits, None), settings, notes)
    return replace(auction, orders=books.drop("is_filled"))


def on_spreads(
    inputs: DayInputs,
    references: Sequence[date],
    limits: Limits,
    settings: AllocationSettings,
    notes: Notes,
) -> Auction:
    """The fall-back without order books: the spread of the first reference day that has one."""
    forecast = inputs.forecast
    if forecast is None:
        forecast = _reference_spreads(inputs, references, notes)
    notes.add(
        "fall_back",
        "No order books",
        "There are no order books for all zones, so the value of capacity for energy is the "
        "reference day's spread, whatever the volume allocated.",
    )
    borders = day_borders(inputs, forecast).with_columns(
        energy_value_eur_per_mwh="forecast_value_eur_per_mwh"
    )
    capped = _within_price_cap(inputs, settings, notes)
    return auction_on_domain(capped, borders, (*limits, None), settings, notes)


def _reference_spreads(inputs: DayInputs, references: Sequence[date], notes: Notes) -> pl.DataFrame:
    prices = inputs.earlier("day_ahead_prices").filter(pl.col("delivery_day").is_in(references))
    if prices.is_empty():
        raise RefusedError(
            f"There are neither order books nor prices for a reference day of {inputs.day}. "
            "Supply those of an earlier day."
        )
    oldest = ForecastSettings(max_reference_age_days=(inputs.day - min(references)).days)
    forecast, fall_backs = day_forecast(
        prices, inputs.borders, inputs.day, inputs.day, inputs.minutes, oldest
    )
    for row in fall_backs.select("topic", "subject", "message").rows():
        notes.add(*row)
    return forecast.with_columns(
        markup_eur_per_mwh=0.0, forecast_value_eur_per_mwh="initial_value_eur_per_mwh"
    )


def _within_price_cap(inputs: DayInputs, settings: AllocationSettings, notes: Notes) -> DayInputs:
    """A bid may ask no more than the day-ahead market's highest price (HCZCAM Art. 4)."""
    cap = settings.technical_price_limit_eur_per_mw_h
    is_above = pl.col("price_eur_per_mw_h") > cap
    notes.listing(
        "left_out",
        "Bids above the price cap",
        f"These bids ask more than {cap:,g} EUR/MW/h, and count with a volume of 0",
        inputs.bids.filter(is_above)["bid"].unique().sort(),
    )
    volumes = (
        pl.when(is_above).then(0.0).otherwise(name).alias(name)
        for name in ("volume_mw", "min_volume_mw")
    )
    return replace(inputs, bids=inputs.bids.with_columns(volumes))
