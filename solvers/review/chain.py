"""The modelling chain of one configuration for one week (BZR Art. 5)."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from solvers.arrays import Array
from solvers.notes import Notes
from solvers.review.capacity.borders import Channels
from solvers.review.capacity.calculation import calculate_capacity
from solvers.review.capacity.offered import Capacity
from solvers.review.commitment.envelope import Envelope
from solvers.review.coordination import Scopes, redispatch_scopes
from solvers.review.load_flow import with_load_flow
from solvers.review.market import MarketResult, market_dispatch
from solvers.review.model import Model
from solvers.review.redispatch import Redispatch, redispatch
from solvers.review.sampling import simulated_days
from solvers.review.security import Violations, analyse
from solvers.review.state import initial_state
from solvers.review.system import Boundary, Schedule, Solve, System


@dataclass(frozen=True)
class ZonalWeek:
    channels: Channels
    capacity: Capacity
    shift_keys: Array
    market: MarketResult
    violations: Violations
    scopes: Scopes
    redispatch: Redispatch
    solves: list[Solve]
    flow_offset_mw: Array

    @property
    def redispatched(self) -> Schedule:
        return self.redispatch.schedule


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
    scopes = redispatch_scopes(capacity.zones, settings.redispatch)
    after = redispatch(
        system, market.schedule, violations.in_hour, simulated, boundary, scopes, settings
    )
    solves = [base_solve, market.solve, *after.solves]
    return ZonalWeek(
        capacity.channels,
        capacity,
        keys,
        market,
        violations,
        scopes,
        after,
        solves,
        system.flow_offset_mw,
    )


def note_limits(system: System, schedule: Schedule, boundary: Boundary, notes: Notes) -> None:
    """Record the outages that could not be studied, and the targets that could not be met."""
    left_out = system.outages.left_out.select(pl.format("{} {}", "contingency_kind", "contingency"))
    notes.listing(
        "left_out",
        "Outages that split the grid",
        f"{len(left_out)} of the contingencies would split the grid, and are not studied",
        left_out.to_series(),
    )
    state, committed = boundary.state or initial_state(system), system.commitments.table["unit"]
    notes.listing(
        "fall_back",
        "Must-run",
        "An outage or a minimum time keeps these units off in some of their must-run MTUs",
        committed.filter(Envelope(system, state, np.arange(len(committed))).missed_must_run),
    )
    missed = np.abs(schedule.level_mwh[-1] - boundary.end_level_mwh) > 1e-3
    notes.listing(
        "fall_back",
        "Storage levels",
        "These stores cannot reach the level set for the end of the week, and end as near as they "
        "can",
        system.stores.table["unit"].filter(missed),
    )
