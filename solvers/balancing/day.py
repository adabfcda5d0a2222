"""The allocation of one delivery day, from its inputs to its result tables."""

import time
from datetime import date

import polars as pl

from solvers.balancing import nordic
from solvers.balancing.allocation import allocate
from solvers.balancing.assembly import assemble
from solvers.balancing.auction import Auction, Award
from solvers.balancing.calendar import mtu_starts_utc
from solvers.balancing.mtus import START, bids_in_mtus, in_mtus, mtu_minutes
from solvers.balancing.results import BORDER, FORECAST, award_tables
from solvers.balancing.settings import AllocationSettings
from solvers.errors import RefusedError
from solvers.notes import Notes

__all__ = ["allocate_day", "day_auction", "mtu_minutes"]

_RULES = {"nordic": nordic.with_limits}


def allocate_day(
    day: date,
    borders: pl.DataFrame,
    capacities: pl.DataFrame,
    forecast: pl.DataFrame,
    demand: pl.DataFrame,
    bids: pl.DataFrame,
    settings: AllocationSettings,
) -> dict[str, pl.DataFrame]:
    """Allocate the day, and procure it once more with no exchange (Nordic Art. 12(2)(b))."""
    started, notes = time.perf_counter(), Notes()
    auction = day_auction(day, borders, capacities, forecast, demand, bids, settings, notes)
    award = allocate(auction, settings.max_gap)
    alone = allocate(auction.without_exchange(), settings.max_gap)
    _note_outcome(auction, award, alone, notes)
    run = {
        "rules": settings.rules,
        "mtu_minutes": round(auction.hours * 60),
        "technical_price_limit_eur_per_mw_h": float(settings.technical_price_limit_eur_per_mw_h),
        "status": award.status,
        "objective_eur": award.cost_eur,
        "bound_eur": award.bound_eur,
        "seconds": time.perf_counter() - started,
    }
    tables = award_tables(auction, award, alone)
    return tables | {"allocation_runs": pl.DataFrame([run]), "allocation_notes": notes.frame()}


def day_auction(
    day: date,
    borders: pl.DataFrame,
    capacities: pl.DataFrame,
    forecast: pl.DataFrame,
    demand: pl.DataFrame,
    bids: pl.DataFrame,
    settings: AllocationSettings,
    notes: Notes,
) -> Auction:
    """The day in one MTU length, with its borders under the rule set."""
    for name, table in (("demand", demand), ("bids", bids)):
        if table.is_empty():
            raise RefusedError(f"The inputs hold no {name} for {day}. Add the day's {name}.")
    minutes, ends = mtu_minutes(demand, bids), BORDER[1:]
    offers = bids_in_mtus(bids, demand, minutes)
    demand = in_mtus(demand, ["zone", "product", "direction"], minutes, [pl.max("demand_mw")])
    capacities = in_mtus(capacities, ends, minutes, [pl.min("capacity_mw")])
    forecast = in_mtus(forecast, ends, minutes, [pl.max("reference_day"), pl.mean(*FORECAST)])
    by_mtu = (
        pl.DataFrame({START: mtu_starts_utc(day, minutes)})
        .join(borders.select(ends), how="cross")
        .join(capacities, on=BORDER, how="left")
        .join(forecast, on=BORDER, how="left")
    )
    notes.listing(
        "left_out",
        "MTUs without demand",
        "No zone has any demand in these MTUs (UTC), so nothing is allocated",
        (f"{mtu:%H:%M}" for mtu in sorted(set(by_mtu[START]) - set(demand[START]))),
    )
    ruled = _RULES[settings.rules](by_mtu, day, settings.limits)
    return assemble(minutes, demand, offers, ruled, settings.procurement_limits, notes)


def _note_outcome(auction: Auction, award: Award, alone: Award, notes: Notes) -> None:
    notes.listing(
        "fall_back",
        "Shortfall",
        "Demand stays unmet, so the fall-back procedure of Art. 7(4) applies in",
        auction.needs.filter(award.shortfall_mw > 0)["zone"].unique().sort(),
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
