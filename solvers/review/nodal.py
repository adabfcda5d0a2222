"""The nodal run and its locational marginal prices (BZR Art. 11)."""

import time
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from solvers.arrays import Array, Index, during, joined
from solvers.review.clearing import Venue, clear
from solvers.review.dispatch import Dispatch
from solvers.review.outlook import Outlook, outlook
from solvers.review.security import secure_dispatch
from solvers.review.settings import MarketSettings
from solvers.review.state import state_after
from solvers.review.system import Boundary, Schedule, Solve, System

_LARGE_FLEET = 100
DAILY_NOTE = (
    "The nodal run is optimised a day at a time (BZR Art. 11(3)), with each day's last storage "
    "levels from a run of the week without the grid. Its bounds hold for each day, not for the "
    "week. Set market.nodal_period to week to optimise whole weeks, which takes far longer."
)


@dataclass(frozen=True)
class NodalResult:
    schedule: Schedule
    price_eur_per_mwh: Array
    shadow_prices: tuple[Index, Index, Array]
    solves: list[Solve]


def is_daily(system: System, market: MarketSettings) -> bool:
    """Whether the run is cut into days, as BZR Art. 11(3) allows."""
    is_large = len(system.commitments.generator) > _LARGE_FLEET
    wanted = market.nodal_period == "day" or (market.nodal_period == "auto" and is_large)
    return wanted and len(system.days) > 1


def nodal_dispatch(system: System, boundary: Boundary, market: MarketSettings) -> NodalResult:
    """The least-cost dispatch that is secure in N and after every contingency."""
    if not is_daily(system, market):
        return _secured(system, boundary, market, None)
    started, plan = time.perf_counter(), _plan(system, boundary, market)
    planning_seconds, days = time.perf_counter() - started, []
    level, state = boundary.start_level_mwh, boundary.state
    for hours in system.days:
        today, ahead = (
            during(system, hours),
            outlook(system, plan, hours, 0, market.voll_eur_per_mwh),
        )
        day = _secured(today, Boundary(level, plan.level_mwh[hours][-1], state), market, ahead)
        level, state = day.schedule.level_mwh[-1], state_after(today, day.schedule, state)
        hour, key, price = day.shadow_prices
        days.append(replace(day, shadow_prices=(hour + hours.start, key, price)))
    first, *others = (day.solves[0] for day in days)
    hour, key, price = map(np.concatenate, zip(*(day.shadow_prices for day in days), strict=True))
    return NodalResult(
        joined([day.schedule for day in days]),
        np.vstack([day.price_eur_per_mwh for day in days]),
        (hour, key, price),
        [replace(first, seconds=first.seconds + planning_seconds), *others],
    )


def _plan(system: System, boundary: Boundary, market: MarketSettings) -> Schedule:
    """The whole period without the grid and with commitment relaxed, to tie its days together."""
    nowhere = np.zeros(len(system.grid.nodes), np.int64)
    venue = Venue(
        "nodal",
        nowhere,
        nowhere[system.generators.node],
        1,
        lambda fixed_mw: Dispatch(sparse.csr_array([[1.0]]), fixed_mw),
    )
    return clear(system, venue, boundary, market.model_copy(update={"commitment": "relaxed"}))[0]


def _secured(
    system: System, boundary: Boundary, market: MarketSettings, ahead: Outlook | None
) -> NodalResult:
    grid = system.grid

    def with_grid(fixed_mw: Array) -> Dispatch:
        dispatch = secure_dispatch(system, fixed_mw)
        dispatch.offer(grid.link_points, system.link_lower_mw, system.link_upper_mw, 0.0)
        dispatch.offer(grid.shifter_points, *grid.shift_range_deg, 0.0, system.shift_deg)
        return dispatch

    venue = Venue("nodal", grid.node_points, system.generators.point, grid.points, with_grid)
    schedule, dispatch, solve = clear(system, venue, boundary, market, ahead)
    at = dispatch.injections
    return NodalResult(
        replace(schedule, link_mw=at[:, grid.link_points], shift_deg=at[:, grid.shifter_points]),
        dispatch.prices[:, grid.node_points],
        dispatch.shadow_prices(),
        [solve],
    )
