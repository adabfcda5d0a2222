"""The Nordic rules: limits that scarcity can raise (Art. 5(1)), and a forecast spread (Art. 6)."""

import polars as pl

from solvers.balancing.allocation import allocate
from solvers.balancing.rules.declaration import DayInputs, Decision, RuleSet
from solvers.balancing.rules.steps import auction_of, day_borders, default_shares, limited
from solvers.balancing.settings import AllocationSettings
from solvers.notes import Notes


def decide(inputs: DayInputs, settings: AllocationSettings, notes: Notes) -> Decision:
    limits = settings.limits
    borders = limited(
        day_borders(inputs, inputs.forecast),
        default_shares(limits, inputs.day),
        highest=pl.lit(float(limits.scarcity_share)),
    ).with_columns(energy_value_eur_per_mwh="forecast_value_eur_per_mwh")
    auction = auction_of(inputs, borders, settings, notes)
    return Decision(auction, allocate(auction, settings.max_gap))


RULE_SET = RuleSet(decide, takes_nordic_forecast=True)
