"""The zonal day-ahead market (BZR Art. 7)."""

from dataclasses import dataclass, replace

import numpy as np

from solvers.arrays import Array
from solvers.review.capacity.offered import Capacity
from solvers.review.clearing import Venue, clear
from solvers.review.coupling import Coupling
from solvers.review.dispatch import Dispatch
from solvers.review.moves import movable
from solvers.review.settings import MarketSettings
from solvers.review.system import Boundary, Schedule, Solve, System, injections
from solvers.review.zones import Zones

_MOVE_EUR_PER_DEG = 0.01
"""A phase shifter stays where it is unless moving gains something."""


@dataclass(frozen=True)
class MarketResult:
    """Each list has one array for each domain."""

    schedule: Schedule
    price_eur_per_mwh: Array
    exchange_mw: Array
    cnec_flow_mw: list[Array]
    shadow_price_eur_per_mw: list[Array]
    constraint_price_eur_per_mw: Array
    """The shadow price of each allocation constraint."""
    hub_positions_mw: list[Array]
    solve: Solve


def market_dispatch(
    system: System, capacity: Capacity, boundary: Boundary, market: MarketSettings
) -> MarketResult:
    """Maximise welfare over the period, within the capacity that is offered."""
    channels, zones, coupling = capacity.channels, capacity.zones, Coupling(capacity)
    schedule, dispatch, solve = clear(system, _venue(system, coupling), boundary, market)

    injected = _least_exchanges(coupling, dispatch.injections)
    carried = injected[:, zones.count :]
    link_mw = np.zeros_like(schedule.link_mw)
    link_mw[:, zones.border_links] = carried[:, channels.links]
    schedule = replace(schedule, link_mw=link_mw, shift_deg=capacity.shift_deg)
    hubs_mw: list[Array] = [
        carried @ domain.hub_positions(channels).T for domain in capacity.domains
    ]
    constraint_prices, cnec_prices = coupling.shadow_prices(dispatch)
    return MarketResult(
        schedule=_with_inner_links(system, zones, schedule),
        price_eur_per_mwh=dispatch.prices[:, : zones.count],
        exchange_mw=channels.border_exchanges(carried),
        cnec_flow_mw=[d.flows(mw) for d, mw in zip(capacity.domains, hubs_mw, strict=True)],
        shadow_price_eur_per_mw=cnec_prices,
        constraint_price_eur_per_mw=constraint_prices,
        hub_positions_mw=hubs_mw,
        solve=solve,
    )


def valuable_shifts(
    system: System,
    capacity: Capacity,
    room_deg: tuple[Array, Array],
    boundary: Boundary,
    market: MarketSettings,
) -> Array:
    """The moves of the phase shifters that give the market most welfare (BZR Art. 6(18))."""
    coupling = Coupling(capacity, with_shifters=True)
    venue = _venue(system, coupling)

    def with_shifters(fixed_mw: Array) -> Dispatch:
        dispatch = venue.open(fixed_mw)
        movable(dispatch, coupling.shifters, room_deg, markups=(_MOVE_EUR_PER_DEG,) * 2)
        return dispatch

    _, dispatch, _ = clear(system, replace(venue, open=with_shifters), boundary, market)
    return dispatch.injections[:, coupling.shifters]


def _venue(system: System, coupling: Coupling) -> Venue:
    def coupled(fixed_mw: Array) -> Dispatch:
        dispatch = coupling.open(fixed_mw)
        dispatch.offer(coupling.bounded, *coupling.bounds, 0.0, from_start=True)
        return dispatch

    of_node = coupling.channels.zones.of_node
    return Venue("market", of_node, of_node[system.generators.node], coupling.points, coupled)


def _least_exchanges(coupling: Coupling, injected: Array) -> Array:
    """Of all the exchanges that give these net positions, the smallest: nothing circulates."""
    if not len(coupling.bounded):
        return injected
    net_positions = injected.copy()
    net_positions[:, coupling.zones :] = 0.0
    dispatch = coupling.open(net_positions)
    movable(dispatch, coupling.bounded, coupling.bounds, markups=(1.0, 1.0))
    dispatch.solve()
    return dispatch.injections


def _with_inner_links(system: System, zones: Zones, schedule: Schedule) -> Schedule:
    """The market does not see a link inside a zone. It carries what its two ends need to be in
    balance if they are different synchronous areas, and else as little as it may."""
    grid, inner = system.grid, zones.inner_links
    if not len(inner):
        return schedule
    dispatch = Dispatch(grid.balance_by(grid.island, grid.islands), injections(system, schedule))
    bounds = system.link_lower_mw[:, inner], system.link_upper_mw[:, inner]
    movable(dispatch, grid.link_points[inner], bounds, markups=(1.0, 1.0))
    dispatch.solve()
    return replace(schedule, link_mw=dispatch.injections[:, grid.link_points])
