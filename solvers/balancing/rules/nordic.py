"""The Nordic rules: limits that scarcity can raise (Art. 5(1)), and a forecast spread (Art. 6)."""

from solvers.balancing.allocation import allocate
from solvers.balancing.rules.declaration import DayInputs, Decision, RuleSet
from solvers.balancing.rules.domain import auction_on_domain
from solvers.balancing.rules.steps import day_borders, default_shares
from solvers.balancing.settings import AllocationSettings
from solvers.notes import Notes


def decide(inputs: DayInputs, settings: AllocationSettings, notes: Notes) -> Decision:
    limits = settings.limits
    borders = day_borders(inputs, inputs.forecast).with_columns(
        energy_value_eur_per_mwh="forecast_value_eur_per_mwh"
    )
    shares = default_shares(limits, inputs.day), limits.default_share, limits.scarcity_share
    auction = auction_on_domain(inputs, borders, shares, settings, notes)
    return Decision(auction, allocate(auction, settings.max_gap))


RULE_SET = RuleSet(decide, takes_nordic_forecast=True, takes_domain=True)
