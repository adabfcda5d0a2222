"""Italy North, inverted: forecast bids against actual orders, and then procurement (Art. 7, 12)."""

from dataclasses import replace

import polars as pl

from solvers.balancing.allocation import allocate
from solvers.balancing.italy.day_types import References
from solvers.balancing.italy.reference_rows import moved_bids
from solvers.balancing.italy.spreads import BALANCING_VALUE
from solvers.balancing.mtus import START, in_mtus
from solvers.balancing.results.award import FORECAST
from solvers.balancing.results.domain import energy_tables
from solvers.balancing.rules import italy_steps as steps
from solvers.balancing.rules.declaration import DayInputs, Decision, RuleSet
from solvers.balancing.rules.italy_north import known_on_the_day_before, valued_auction
from solvers.balancing.rules.italy_steps import ROUTE
from solvers.balancing.settings import AllocationSettings
from solvers.notes import Notes


def decide(inputs: DayInputs, settings: AllocationSettings, notes: Notes) -> Decision:
    known = known_on_the_day_before(inputs, settings, notes)
    orders = _actual_books(inputs, known)
    own = settings.italy_north
    if orders is not None and (own.energy_factors or own.forward_prices):
        message = "'energy_factors' and 'forward_prices' do not apply to the actual order books."
        notes.add("ignored", "Adjustment factors", message)
    actual = valued_auction(inputs, orders, None, settings, known)
    # Only the day's limits and values for energy come from `actual`, and none of its bids.
    borders = actual.borders.drop("threshold_eur_per_mw_h", strict=False)
    if orders is not None:  # The actual books are no forecast.
        borders = borders.with_columns(**dict.fromkeys(FORECAST, pl.lit(None, pl.Float64)))
    set_aside, energy = _coupling(inputs, orders, settings, known)
    if set_aside is None:
        set_aside = steps.nothing_set_aside(borders)
    decision = steps.procured_within(inputs, borders, set_aside, settings, notes)
    return replace(decision, tables={**decision.tables, **energy})


def _actual_books(inputs: DayInputs, known: References) -> pl.DataFrame | None:
    orders = inputs.today("energy_orders")
    whole = steps.whole_days(orders, replace(known, known_until=inputs.day))
    return orders if set(inputs.zones) <= set(whole) else None


def _coupling(
    inputs: DayInputs, orders: pl.DataFrame | None, settings: AllocationSettings, known: References
) -> tuple[pl.DataFrame | None, dict[str, pl.DataFrame]]:
    """What goes to the reference day's bids, and the day-ahead market's result (Art. 13(2))."""
    zones, notes = inputs.zones, known.notes
    days = [found for zone in zones if (found := steps.bid_days(inputs, zone))]
    usable = set.intersection(*days) if days else set()
    if (reference := known.choose(inputs.day, zones, usable, "balancing bids")) is None:
        notes.add(
            "fall_back",
            "No forecast for balancing",
            "Nothing is set aside: no earlier day has the bids from which to forecast. Add them.",
        )
        return None, {}
    factor = steps.by_zone(settings.italy_north.balancing_factors, 1.0)
    bids = moved_bids(inputs.earlier("bids"), reference, inputs.day)
    bids = bids.with_columns(pl.col("price_eur_per_mw_h") * factor)
    forecast = replace(inputs, bids=bids, longest_mtu_minutes=inputs.minutes)
    notes.listing(
        "fall_back",
        "No forecast for balancing",
        f"Nothing is set aside to or from the zones that sent no bids for {reference}",
        sorted(set(zones) - set(bids["zone"])),
    )
    auction = valued_auction(forecast, orders, None, settings, replace(known, notes=Notes()))
    award = allocate(auction, settings.max_gap)
    alone = allocate(replace(auction.without_exchange(), orders=pl.DataFrame()), settings.max_gap)
    if award.status == "work_limit":
        notes.add(
            "fall_back",
            "Limit on work",
            "The search for the capacity to set aside stopped at its limit on work, within "
            f"{award.cost_eur - award.bound_eur:,.2f} EUR of the least cost.",
        )
    values = steps.balancing_values(auction, alone, steps.border_ends(inputs))
    rows = (
        auction.routes.select(ROUTE)
        .with_columns(set_aside_mw=pl.Series(award.exchanged_mw), mtu_minutes=forecast.minutes)
        .join(values.select(*ROUTE, BALANCING_VALUE), on=ROUTE, how="left")
    )
    kept = [pl.min("set_aside_mw"), pl.mean(BALANCING_VALUE)]
    key = [name for name in ROUTE if name != START]
    set_aside = in_mtus(rows, key, inputs.minutes, kept).with_columns(reference_day=reference)
    # Forecast bids finer than the day's own give a market in MTUs that the day does not have.
    is_alike = forecast.minutes == inputs.minutes
    return set_aside, energy_tables(auction, award, "actual") if is_alike else {}


RULE_SET = RuleSet(decide, takes_actual_books=True)
