"""The allocation of one delivery day, from its inputs to its result tables."""

import time

import polars as pl

from solvers.balancing.allocation import allocate
from solvers.balancing.auction import Auction, Award
from solvers.balancing.results.award import awaiting_spread, award_tables, with_set_aside
from solvers.balancing.results.domain import cnec_tables, energy_tables
from solvers.balancing.results.reserves import with_reserves
from solvers.balancing.rules import rule_set
from solvers.balancing.rules.declaration import DayInputs, Decision
from solvers.balancing.settings import AllocationSettings
from solvers.errors import RefusedError
from solvers.notes import Notes


def decide(inputs: DayInputs, settings: AllocationSettings, notes: Notes) -> Decision:
    """The day under the rule set of the settings."""
    for name, table in (("demand", inputs.demand), ("bids", inputs.bids)):
        if table.is_empty():
            raise RefusedError(f"The inputs hold no {name} for {inputs.day}. Add the day's {name}.")
    rules = rule_set(settings.rules)
    if not rules.takes_domain and len(inputs.today("flow_based_cnecs")):
        raise RefusedError(
            f"The rules of {settings.rules} limit NTCs, and the day has a flow-based domain. "
            "Give 'capacities' for every border and no 'flow_based', or choose other rules."
        )
    return rules.decide(inputs, settings, notes)


def day_results(
    inputs: DayInputs, settings: AllocationSettings, notes: Notes | None = None
) -> dict[str, pl.DataFrame]:
    """Allocate the day, and procure it once more with no exchange (Nordic Art. 12(2)(b))."""
    started, notes = time.perf_counter(), notes or Notes()
    decision = decide(inputs, settings, notes)
    auction, award = decision.auction, decision.award
    alone = allocate(auction.without_exchange(), settings.max_gap)
    _note_outcome(auction, award, alone, notes)
    run = {
        "rules": settings.rules,
        "pricing_rule": settings.pricing,
        "applied_reduction_share": inputs.reduction_share,
        "optimisation_steps": decision.optimisation_steps,
        "mtu_minutes": round(auction.hours * 60),
        "technical_price_limit_eur_per_mw_h": float(settings.technical_price_limit_eur_per_mw_h),
        "status": award.status,
        "objective_eur": award.cost_eur,
        "bound_eur": award.bound_eur,
        "seconds": time.perf_counter() - started,
    }
    tables = award_tables(auction, award, alone) | dict(decision.tables)
    tables |= cnec_tables(auction, award) | energy_tables(auction, award, decision.order_books)
    if decision.set_aside_mw is not None:
        tables["border_allocations"] = with_set_aside(
            tables["border_allocations"], decision.set_aside_mw
        )
    if settings.pricing == "pay_as_bid":
        tables["product_allocations"] = awaiting_spread(tables["product_allocations"])
    tables = with_reserves(tables, auction, award, alone)
    return tables | {"allocation_runs": pl.DataFrame([run]), "allocation_notes": notes.frame()}


def _note_outcome(auction: Auction, award: Award, alone: Award, notes: Notes) -> None:
    notes.listing(
        "fall_back",
        "Shortfall",
        "Demand stays unmet, so the fall-back procedure applies in",
        auction.needs.filter(award.shortfall_mw > 0)["zone"].unique().sort(),
    )
    if len(cnecs := auction.cnecs):
        notes.listing(
            "fall_back",
            "Raised limits on CNECs",
            "Demand could not be met within the default limit (Art. 5(1)(b)) on",
            cnecs.filter(award.cnec_reserved_mw > cnecs["limit_mw"].to_numpy() + 1e-5)["cnec"]
            .unique()
            .sort(),
        )
    missed = auction.areas.filter(award.minimum_missed_mw > 0)["procurement_limit"]
    notes.listing(
        "fall_back",
        "Minimum procurement",
        "The bids cannot reach the minimum of these entries of procurement_limits",
        missed.unique().sort().cast(pl.String),
    )
    for name, run in (("allocation", award), ("comparison with no exchange", alone)):
        if run.status == "work_limit":
            gap = run.cost_eur - run.bound_eur
            notes.add(
                "fall_back",
                "Limit on work",
                f"The search for the {name} stopped at its limit on work, with a cost proven to "
                f"be within {gap:,.2f} EUR of the least.",
            )
