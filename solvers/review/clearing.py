"""The economic dispatch that the market and the nodal run share (BZR Art. 7(2), 11(3))."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from solvers.arrays import Array, Index, shares, totals
from solvers.review.bids import bid_prices, merit_order
from solvers.review.commitment.search import optimise
from solvers.review.demand import Elasticity, ResponseLimits, limit_shedding
from solvers.review.dispatch import Dispatch
from solvers.review.fleet import Fleet
from solvers.review.outlook import Outlook
from solvers.review.pooling import Pools
from solvers.review.reserves import hold_reserves
from solvers.review.settings import MarketSettings
from solvers.review.state import initial_state, switches
from solvers.review.storage import Storage
from solvers.review.system import Boundary, Schedule, Solve, System


@dataclass(frozen=True)
class Venue:
    """Where units trade: in zones or at nodes."""

    step: str
    node_point: Index
    generator_point: Index
    points: int
    open: Callable[[Array], Dispatch]
    """Given the fixed injections, a dispatch that holds the network."""


def clear(
    system: System,
    venue: Venue,
    boundary: Boundary,
    market: MarketSettings,
    outlook: Outlook | None = None,
) -> tuple[Schedule, Dispatch, Solve]:
    """Minimise the cost of output, load given up and spill. The schedule's links are idle."""
    started, state = time.perf_counter(), boundary.state or initial_state(system)
    places, place = np.unique(venue.node_point, return_inverse=True)
    dispatch = venue.open(-totals(system.load_mw, venue.node_point, venue.points))

    bids, lowest = bid_prices(system, system.generators, market), system.generators.lower_mw
    lowest = np.minimum(lowest, system.available_mw)
    guess = merit_order(
        lowest,
        system.available_mw,
        bids,
        system.load_mw.sum(axis=1) - system.stores.inflow_mw.sum(axis=1),
    )
    fleet = Fleet(dispatch, system, venue.generator_point, state, bids, guess, outlook)
    elasticity, responses = Elasticity(system, market), system.responses
    elasticity.offer(dispatch, venue.node_point)
    response = dispatch.offer(
        venue.node_point[responses.node], 0.0, responses.available_mw, responses.price_eur_per_mwh
    )
    response_limits = ResponseLimits(dispatch, system, state, [response])
    # A node sheds at most its own load (BZR Art. 4(5)(h)).
    sheddable = np.maximum(system.load_mw, 0.0) - elasticity.reducible_mw
    most_shed = totals(sheddable, place, len(places))
    shed = dispatch.offer(places, 0.0, most_shed, market.voll_eur_per_mwh)
    limit_shedding(dispatch, [shed], [response], place[responses.node], most_shed)
    most_spilled = totals(fleet.spillable_mw, place, len(places))
    spill = dispatch.offer(places, -most_spilled, 0.0, -market.spill_penalty_eur_per_mwh)
    store_bids = bid_prices(system, system.stores, market)
    pools = Pools(system.stores, venue.node_point[system.stores.node], store_bids, boundary)
    stores = Storage(dispatch, pools.stores, pools.points, pools.price, pools.boundary)
    hold_reserves(dispatch, replace(system, stores=pools.stores), fleet, stores, market)
    outcome = optimise(dispatch, fleet.commitment, stores.flows, market, response_limits.mend)

    def spread(offers: Index, weights: Array) -> Array:
        return np.abs(dispatch.accepted(offers))[:, place] * shares(weights, place, len(places))

    response_mw = response_limits.accepted()
    unanswered = np.maximum(sheddable - system.at_nodes(responses.node, response_mw), 0.0)
    schedule = Schedule(
        **fleet.read(),
        **pools.shared_out(stores.read()),
        **elasticity.read(dispatch),
        response_mw=response_mw,
        shed_mw=spread(shed, unanswered),
        spill_mw=spread(spill, fleet.spillable_mw),
        link_mw=np.zeros_like(system.link_upper_mw),
        shift_deg=system.shift_deg,
    )
    cost, seconds = dispatch.cost_eur, time.perf_counter() - started
    if outlook is not None:
        _, stops = switches(schedule.on_share, state.on_share)
        cost -= float((outlook.on_eur * schedule.on_share + outlook.stop_eur * stops).sum())
    solve = Solve(
        venue.step, system.times[0], outcome.status, cost, cost - outcome.gap_eur, seconds
    )
    return schedule, dispatch, solve
