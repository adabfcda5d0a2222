"""The economic dispatch that the market and the nodal run share (BZR Art. 7(2), 11(3))."""

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solvers.arrays import Array, Index, shares, totals
from solvers.review.bids import bid_prices, merit_order
from solvers.review.dispatch import Dispatch
from solvers.review.settings import MarketSettings
from solvers.review.storage import add_stores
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
    system: System, venue: Venue, boundary: Boundary, market: MarketSettings
) -> tuple[Schedule, Dispatch, Solve]:
    """Minimise the cost of output, shed load and spill. The links of the schedule are idle."""
    started = time.perf_counter()
    generators, places = system.generators, np.unique(venue.node_point)
    place_of_node = np.searchsorted(places, venue.node_point)
    dispatch = venue.open(-totals(system.load_mw, venue.node_point, venue.points))

    bids = bid_prices(system, market)
    guess = merit_order(generators.lower_mw, generators.upper_mw, bids, system.load_mw.sum(axis=1))
    output = dispatch.offer(
        venue.generator_point, generators.lower_mw, generators.upper_mw, bids, guess
    )
    sheddable, spillable = system.sheddable_mw, system.spillable_mw
    shed = dispatch.offer(
        places, 0.0, totals(sheddable, place_of_node, len(places)), market.voll_eur_per_mwh
    )
    spill = dispatch.offer(
        places,
        -totals(spillable, place_of_node, len(places)),
        0.0,
        -market.spill_penalty_eur_per_mwh,
    )
    stores = add_stores(dispatch, system.stores, venue.node_point[system.stores.node], boundary)
    dispatch.solve()

    def spread(offers: slice, weights: Array) -> Array:
        by_place = np.abs(dispatch.accepted(offers))
        return by_place[:, place_of_node] * shares(weights, place_of_node, len(places))

    schedule = Schedule(
        output_mw=dispatch.accepted(output),
        **stores.read(dispatch.program.values),
        shed_mw=spread(shed, sheddable),
        spill_mw=spread(spill, spillable),
        link_mw=np.zeros_like(system.link_upper_mw),
        shift_deg=system.shift_deg,
    )
    cost, seconds = dispatch.cost_eur, time.perf_counter() - started
    return schedule, dispatch, Solve(venue.step, system.times[0], "optimal", cost, cost, seconds)
