"""The optimisation of remedial actions, a day at a time (BZR Art. 9)."""

import time

import numpy as np

from solvers.arrays import Array, Mask, during, joined
from solvers.review.dispatch import Dispatch
from solvers.review.moves import TIE_BREAK_EUR_PER_MWH, movable
from solvers.review.redispatch_costs import (
    markups,
    redispatch_costs,
    short_notice_voll,
    system_cost_eur,
)
from solvers.review.security import secure_dispatch
from solvers.review.settings import ChainSettings
from solvers.review.storage import StoreColumns, add_stores
from solvers.review.system import Boundary, Schedule, Solve, System


def redispatch(
    system: System, market: Schedule, violated: Mask, boundary: Boundary, settings: ChainSettings
) -> tuple[Schedule, list[Solve]]:
    """Re-optimise each day that has a violation, and leave the others as they are."""
    days, solves = [], []
    start_level = boundary.start_level_mwh
    for hours in system.days:
        day = during(market, hours)
        edges = Boundary(start_level, day.level_mwh[-1])
        start_level = edges.end_level_mwh
        if violated[hours].any():
            day, solve = _secure_day(during(system, hours), day, edges, settings)
            solves.append(solve)
        days.append(day)
    return joined(days), solves


def _secure_day(
    system: System, market: Schedule, boundary: Boundary, settings: ChainSettings
) -> tuple[Schedule, Solve]:
    started = time.perf_counter()
    grid, generators = system.grid, system.generators
    fixed = np.zeros((system.hours, grid.points))
    fixed[:, grid.node_points], fixed[:, grid.shifter_points] = -system.load_mw, market.shift_deg
    dispatch = secure_dispatch(system, fixed)

    output = movable(
        dispatch,
        generators.point,
        (generators.lower_mw, generators.upper_mw),
        market.output_mw,
        generators.cost_eur_per_mwh,
        markups(system, generators, settings.redispatch),
    )
    voll = short_notice_voll(settings)
    served_again = min(voll, settings.market.voll_eur_per_mwh)
    shed = movable(
        dispatch,
        grid.node_points,
        (0.0, system.sheddable_mw),
        market.shed_mw,
        served_again,
        (voll - served_again, 0.0),
    )
    spill = movable(
        dispatch,
        grid.node_points,
        (-system.spillable_mw, 0.0),
        -market.spill_mw,
        -settings.market.spill_penalty_eur_per_mwh,
    )
    links = movable(
        dispatch, grid.link_points, (system.link_lower_mw, system.link_upper_mw), market.link_mw
    )
    stores = add_stores(dispatch, system.stores, system.stores.point, boundary)
    _charge_moves(dispatch, stores, market, markups(system, system.stores, settings.redispatch))
    _keep_water(dispatch, system, stores, market)
    dispatch.solve()

    after = Schedule(
        output_mw=output.accepted(),
        **stores.read(dispatch.program.values),
        shed_mw=shed.accepted(),
        spill_mw=-spill.accepted(),
        link_mw=links.accepted(),
        shift_deg=market.shift_deg,
    )
    added = redispatch_costs(system, market, after, settings)
    cost = system_cost_eur(system, market, settings) + added.unit_eur.sum() + added.node_eur.sum()
    seconds = time.perf_counter() - started
    return after, Solve("redispatch", system.times[0], "optimal", cost, cost, seconds)


def _charge_moves(
    dispatch: Dispatch, stores: StoreColumns, market: Schedule, markups: tuple[Array, Array]
) -> None:
    """discharge - charge - up + down = the market's, with the mark-ups on up and down."""
    program = dispatch.program
    up, down = (program.add_columns(m + TIE_BREAK_EUR_PER_MWH, 0.0, np.inf) for m in markups)
    terms = [(stores.discharge, 1.0), (stores.charge, -1.0), (up, -1.0), (down, 1.0)]
    program.add_rows(market.store_mw, terms, market.store_mw)


def _keep_water(dispatch: Dispatch, system: System, stores: StoreColumns, market: Schedule) -> None:
    """Energy used less energy stored over the day stays the market's (BZR Art. 9(8)(a)).

    The day's last level already holds a store to that, unless it has inflow that it could spill.
    """
    fed = np.flatnonzero(system.stores.inflow_mw.any(axis=0))
    used = 1.0 / system.stores.figure("discharge_efficiency_share")[fed]
    stored = system.stores.figure("charge_efficiency_share")[fed]
    net = (used * market.discharge_mw[:, fed] - stored * market.charge_mw[:, fed]).sum(axis=0)
    terms = [(hour[fed], used) for hour in stores.discharge]
    terms += [(hour[fed], -stored) for hour in stores.charge]
    rows = dispatch.program.add_rows(net, terms, net)
    dispatch.add_slack(rows, 1.0)
    dispatch.add_slack(rows, -1.0)
