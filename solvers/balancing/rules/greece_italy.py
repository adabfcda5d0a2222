"""Greece-Italy: capacity is set aside for a whole contract on two forecast spreads (Art. 5, 10)."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cache
from math import prod

import polars as pl

from solvers.balancing.allocation import allocate
from solvers.balancing.assembly import BORDER
from solvers.balancing.italy.day_types import References
from solvers.balancing.italy.reference_rows import moved
from solvers.balancing.italy.settings import Ends, GreeceItalySettings
from solvers.balancing.italy.spreads import BALANCING_VALUE, set_aside_mw
from solvers.balancing.mtus import START, in_mtus
from solvers.balancing.rules import italy_steps as steps
from solvers.balancing.rules.declaration import DayInputs, Decision, RuleSet
from solvers.balancing.rules.italy_steps import ENERGY_VALUE, ROUTE
from solvers.balancing.rules.steps import auction_of, day_borders
from solvers.balancing.settings import AllocationSettings
from solvers.notes import Notes

LIMIT_SHARE = 0.05
"""Of last year's capacity (Art. 7(1))."""


def decide(inputs: DayInputs, settings: AllocationSettings, notes: Notes) -> Decision:
    own = settings.greece_italy
    contract = contract_of(inputs.day, own)
    known = References(contract[0] - timedelta(days=own.lead_days), own, notes)
    notes.add(
        "assumed",
        "Contract",
        f"The contract from {contract[0]} to {contract[-1]} is decided on {known.known_until}, "
        "on the prices, bids and demand of that day and earlier ones.",
    )
    days = contract if own.same_every_day else [inputs.day]
    # A contract has one limit, even where it runs into a new year.
    limit_mw = steps.yearly_limits(replace(inputs, day=contract[0]), LIMIT_SHARE, known)
    energy = _energy_values(inputs, days, known, own)
    borders = steps.with_forecast(day_borders(inputs), energy, pl.lit(0.0))
    if values := _balancing_values(inputs, days, known, settings):
        routes = pl.concat(values).sort(ROUTE)
        offered = borders.with_columns(limit_mw=limit_mw)
        set_aside = routes.with_columns(set_aside_mw=set_aside_mw(routes, offered, settings))
    else:
        set_aside = steps.nothing_set_aside(borders)
    borders = steps.within_capacity(borders, limit_mw)
    return steps.procured_within(inputs, borders, set_aside, settings, notes)


def contract_of(day: date, own: GreeceItalySettings) -> list[date]:
    elapsed = (day - own.first_contract_day).days % own.contract_days
    return [day + timedelta(days=number - elapsed) for number in range(own.contract_days)]


def _energy_values(
    inputs: DayInputs, days: Sequence[date], known: References, own: GreeceItalySettings
) -> pl.DataFrame:
    """Art. 8(3) to 8(5)."""
    priced = steps.whole_days(inputs.earlier("day_ahead_prices"), known)
    prices = cache(lambda reference: steps.reference_prices(inputs, reference))

    def value(ends: Ends) -> pl.DataFrame:
        references = [steps.price_reference(day, ends, priced, known) for day in days]
        mean = _mean(references, lambda day: steps.energy_values(prices(day), [ends]), BORDER)
        factor = prod(each.energy for each in own.adjustment_factors if each.covers(ends))
        return mean.with_columns(pl.col(ENERGY_VALUE) * factor)

    return pl.concat(map(value, steps.border_ends(inputs)))


def _balancing_values(
    inputs: DayInputs, days: Sequence[date], known: References, settings: AllocationSettings
) -> list[pl.DataFrame]:
    """Art. 9(3) to 9(7), for each border that has reference days."""
    demand, borders = inputs.earlier("reserve_demand"), steps.border_ends(inputs)
    key = [*ROUTE[1:], "provider", "receiver"]

    @cache
    def spreads(reference: date) -> pl.DataFrame:
        bids = inputs.earlier("bids").filter(delivery_day=reference)
        needed = demand.filter(delivery_day=reference)
        then = DayInputs(reference, inputs.borders.clear(), inputs.capacities, needed, bids)
        none = steps.within_capacity(day_borders(then), pl.lit(0.0))
        auction = auction_of(
            then, none.with_columns(energy_value_eur_per_mwh=0.0), settings, Notes()
        )
        values = steps.balancing_values(auction, allocate(auction, settings.max_gap), borders)
        dated = values.with_columns(delivery_day=reference, mtu_minutes=then.minutes)
        means = [_known_mean(name) for name in (BALANCING_VALUE, "price", "demand_mw")]
        return in_mtus(moved(dated, reference, inputs.day), key, inputs.minutes, means)

    found = []
    for ends in borders:
        usable = steps.bid_days(inputs, ends[0]) & steps.bid_days(inputs, ends[1])
        usable &= set(demand["delivery_day"].unique())
        chosen = [known.choose(day, ends, usable, "balancing bids") for day in days]
        if not (references := [day for day in chosen if day]):
            known.notes.add(
                "fall_back",
                "No forecast for balancing",
                f"Nothing is set aside on {' - '.join(sorted(ends))}: no bids and demand of both "
                f"zones were known on {known.known_until}. Add those of the week up to that day.",
            )
            continue
        factors = settings.greece_italy.adjustment_factors
        factor = prod(each.balancing for each in factors if each.covers(ends))
        mean = _mean(references, spreads, [START, *key]).filter(from_zone=ends[0], to_zone=ends[1])
        found.append(mean.with_columns(pl.col(BALANCING_VALUE, "price") * factor))
        known.notes.listing(
            "fall_back",
            "No forecast for balancing",
            f"A zone of {' - '.join(sorted(ends))} had no marginal price in some MTUs of the "
            "reference days, so in those nothing is set aside for the exchange of",
            mean.filter(pl.col(BALANCING_VALUE).is_null())["product"].unique().sort(),
        )
    return found


def _known_mean(name: str) -> pl.Expr:
    return pl.when(pl.col(name).is_not_null().all()).then(pl.mean(name))


def _mean(
    references: Sequence[date], values: Callable[[date], pl.DataFrame], key: Sequence[str]
) -> pl.DataFrame:
    """By time of day, the mean over the days' references. What one of them lacks is missing."""
    rows = pl.concat(map(values, references))
    is_whole = pl.len() == len(references)
    means = [
        pl.when(is_whole).then(_known_mean(name)).round(9).alias(name)
        for name in rows.columns
        if name not in key
    ]
    return rows.group_by(key).agg(means).with_columns(reference_day=max(references))


RULE_SET = RuleSet(decide)
