"""The co-optimised process of HCZCAM: actual energy orders and balancing bids, cleared together."""

from dataclasses import replace

import polars as pl

from solvers.balancing.allocation import allocate
from solvers.balancing.day_books import unlinked
from solvers.balancing.energy import clear_energy
from solvers.balancing.rules import coupled
from solvers.balancing.rules.declaration import DayInputs, Decision, RuleSet
from solvers.balancing.settings import AllocationSettings
from solvers.notes import Notes

_MAX_REFERENCE_AGE_DAYS = 30


def decide(inputs: DayInputs, settings: AllocationSettings, notes: Notes) -> Decision:
    own, orders = settings.co_optimised, inputs.today("energy_orders")
    limits = pl.lit(float(own.limit_share)), own.limit_share
    if orders.is_empty():
        references = coupled.days_before(inputs.day, _MAX_REFERENCE_AGE_DAYS)
        auction = coupled.on_spreads(inputs, references, limits, settings, notes)
        return Decision(auction, allocate(auction, settings.max_gap), optimisation_steps=own.steps)
    if (minutes := min(orders["mtu_minutes"].unique())) < inputs.minutes:
        message = f"The orders have MTUs of {minutes} minutes, so bids are taken in those too."
        notes.add("fall_back", "Shorter MTUs", message)
        inputs = replace(inputs, longest_mtu_minutes=minutes)
    auction = coupled.on_books(inputs, coupled.whole_books(inputs, orders), limits, settings, notes)
    if own.steps == 1:
        award = allocate(auction, settings.max_gap)
    else:  # Links run one way: the day-ahead market gets what balancing has not taken (figure 19).
        award = allocate(replace(auction, orders=unlinked(auction.orders)), settings.max_gap)
        award = replace(award, energy=clear_energy(auction, award))
    return Decision(auction, award, order_books="actual", optimisation_steps=own.steps)


RULE_SET = RuleSet(decide, takes_domain=True, takes_actual_books=True)
