"""The modelling chain of one configuration for one week (BZR Art. 5)."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from solvers.arrays import Array
from solvers.notes import Notes
from solvers.review.capacity.borders import Channels
from solvers.review.capacity.calculation import calculate_capacity
from solvers.review.capacity.offered import Capacity
from solvers.review.load_flow import with_load_flow
from solvers.review.market import MarketResult, market_dispatch
from solvers.review.model import Model
from solvers.review.redispatch import redispatch
from solvers.review.sampling import simulated_days
from solvers.review.security import Violations, analyse
from solvers.review.system import DAY_HOURS, Boundary, Schedule, Solve, System


@dataclass(frozen=True)
class ZonalWeek:
    channels: Channels
    capacity: Capacity
    shift_keys: Array
    market: MarketResult
    violations: Violations
    redispatched: Schedule
    solves: list[Solve]
    flow_offset_mw: Array


def zonal_week(model: Model, system: System, boundary: Boundary, notes: Notes) -> ZonalWeek:
    """Capacity calculation, market, security analysis and redispatch.

    The model's tables hold the rows of one configuration.
    """
    settings = model.settings
    capacity, keys, base_solve = calculate_capacity(model, system, boundary, notes)
    market = market_dispatch(system, capacity, boundary, settings.market)
    system = with_load_flow(system, market.schedule, settings.network, notes)
    violations = analyse(system, market.schedule)
    simulated = simulated_days(model.tables, system)
    violated = violations.in_hour & np.repeat(simulated, DAY_HOURS)[: system.hours]
    after, solves = redispatch(system, market.schedule, violated, boundary, settings)
    solves = [base_solve, market.solve, *solves]
    return ZonalWeek(
        capacity.channels, capacity, keys, market, violations, after, solves, system.flow_offset_mw
    )


def note_limits(system: System, schedule: Schedule, boundary: Boundary, notes: Notes) -> None:
    """Record the outages that could not be studied, and the levels that could not be reached."""
    left_out = system.outages.left_out.select(pl.format("{} {}", "contingency_kind", "contingency"))
    notes.listing(
        "left_out",
        "Outages that split the grid",
        f"{len(left_out)} of the contingencies would split the grid, and are not studied",
        left_out.to_series(),
    )
    missed = np.abs(schedule.level_mwh[-1] - boundary.end_level_mwh) > 1e-3
    notes.listing(
        "fall_back",
        "Storage levels",
        "These stores cannot reach the level set for the end of the week, and end as near as they "
        "can",
        system.stores.table["unit"].filter(missed),
    )
