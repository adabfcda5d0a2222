"""The market-based process of HCZCAM: actual bids against forecast day-ahead bid curves."""

from dataclasses import replace
from datetime import date

import numpy as np
import polars as pl

from solvers.balancing.allocation import allocate
from solvers.balancing.auction import Auction, EnergyClearing
from solvers.balancing.day_books import books_of, missing_books, unlinked
from solvers.balancing.forecast.reference import day_kinds
from solvers.balancing.mtus import START
from solvers.balancing.rules import coupled
from solvers.balancing.rules.declaration import DayInputs, Decision, RuleSet
from solvers.balancing.rules.steps import default_shares
from solvers.balancing.settings import AllocationSettings, HarmonisedSettings
from solvers.notes import Notes


def decide(inputs: DayInputs, settings: AllocationSettings, notes: Notes) -> Decision:
    limits = _limits(inputs, settings)
    references = _reference_days(inputs.day, settings.harmonised)
    reference, books = _forecast_books(inputs, references, notes)
    if books is None:
        auction = coupled.on_spreads(inputs, references, limits, settings, notes)
    else:
        auction = coupled.on_books(inputs, unlinked(books), limits, settings, notes)
    award = allocate(auction, settings.max_gap)
    if inputs.reduction_share > 0:
        notes.add(
            "fall_back",
            "Reduction after validation",
            "The forecasts of the period before gave too much to balancing, so "
            f"{'each exchange' if inputs.reduces_result else 'each limit'} is cut by "
            f"{inputs.reduction_share:.0%}.",
        )
        if inputs.reduces_result:
            cap_mw = (1 - inputs.reduction_share) * award.exchanged_mw
            auction = replace(auction, routes=auction.routes.with_columns(cap_mw=cap_mw))
            award = allocate(auction, settings.max_gap)
    if award.energy is not None:
        auction = _with_forecast_spreads(auction, award.energy, reference)
    return Decision(auction, award)


def _limits(inputs: DayInputs, settings: AllocationSettings) -> coupled.Limits:
    """10%, but none inside an LFC block or one TSO, unless the border has its own (Art. 17(1))."""
    limits, own = settings.limits, settings.harmonised
    share = pl.lit(float(limits.default_share))
    for zones in (*own.lfc_blocks, *own.single_tsos):
        is_inside = pl.col("from_zone").is_in(zones) & pl.col("to_zone").is_in(zones)
        share = pl.when(is_inside).then(1.0).otherwise(share)
    kept = 1.0 if inputs.reduces_result else 1.0 - inputs.reduction_share
    return default_shares(limits, inputs.day, share) * kept, limits.default_share * kept


def _reference_days(day: date, settings: HarmonisedSettings) -> list[date]:
    """The days that the rule admits, the latest first."""
    kind = day_kinds(np.arange(7), settings.reference)
    earlier = coupled.days_before(day, settings.max_reference_age_days)
    return [each for each in earlier if kind[each.weekday()] == kind[day.weekday()]]


def _forecast_books(
    inputs: DayInputs, references: list[date], notes: Notes
) -> tuple[date | None, pl.DataFrame | None]:
    """The latest reference day whose books hold every zone, and those books."""
    if inputs.forecast_orders is not None:
        return None, coupled.whole_books(inputs, inputs.forecast_orders)
    earlier = inputs.earlier("energy_orders")
    for reference in references:
        if (orders := earlier.filter(delivery_day=reference)).is_empty():
            continue
        orders = orders.filter(pl.col("zone").is_in(inputs.zones))
        books = books_of(orders, reference, inputs.day, inputs.minutes, fills_gaps=True)
        if len(missing_books(books, inputs.zones, inputs.day, inputs.minutes)):
            continue
        if reference != references[0]:
            message = f"{references[0]} lacks order books, so the forecast takes {reference}."
            notes.add("fall_back", "Other reference day", message)
        notes.listing(
            "fall_back",
            "Gaps in the forecast",
            f"Where the books of {reference} lack an MTU, these zones take the MTU before",
            books.filter("is_filled")["zone"].unique().sort(),
        )
        return reference, books
    return None, None


def _with_forecast_spreads(
    auction: Auction, energy: EnergyClearing, reference: date | None
) -> Auction:
    """The forecast that is published is the spread of the simplified coupling."""
    borders = auction.borders
    for end in ("from", "to"):
        prices = energy.zones.select(START, **{f"{end}_zone": "zone", end: "price_eur_per_mwh"})
        borders = borders.join(prices, on=[START, f"{end}_zone"], how="left", maintain_order="left")
    value = (pl.col("to") - pl.col("from")).fill_nan(None).round(6).clip(lower_bound=0.0)
    borders = borders.with_columns(
        reference_day=pl.lit(reference, pl.Date),
        initial_value_eur_per_mwh=value,
        markup_eur_per_mwh=0.0,
        forecast_value_eur_per_mwh=value,
    )
    return replace(auction, borders=borders.drop("from", "to"))


RULE_SET = RuleSet(decide, takes_domain=True)
