"""The zonal day-ahead market (BZR Art. 7)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from solvers.arrays import Array, Index
from solvers.review.borders import Channels
from solvers.review.capacity import SIGNS, Domain
from solvers.review.clearing import Venue, clear
from solvers.review.dispatch import ROW_TOLERANCE_MW, Dispatch, Limits
from solvers.review.moves import movable
from solvers.review.ntc import Ntcs
from solvers.review.settings import MarketSettings
from solvers.review.system import Boundary, Schedule, Solve, System, injections
from solvers.review.zones import Zones

_LIMITS_PER_ROUND = 3


@dataclass(frozen=True)
class MarketResult:
    """`cnec_flow_mw` and `shadow_price_eur_per_mw` have one array for each domain."""

    schedule: Schedule
    price_eur_per_mwh: Array
    exchange_mw: Array
    cnec_flow_mw: list[Array]
    shadow_price_eur_per_mw: list[Array]
    solve: Solve


class _Coupling:
    """The cross-zonal capacity of a period, as rows and columns of a dispatch."""

    def __init__(
        self, system: System, channels: Channels, ntcs: Ntcs, domains: Sequence[Domain]
    ) -> None:
        self.channels, self.domains, self.zones = channels, domains, channels.zones.count
        self.hubs = [domain.hub_positions(channels) for domain in domains]
        self.margins = [np.where(d.is_selected[:, :, None], d.ram_mw, np.inf) for d in domains]
        self.first_key = np.cumsum([0] + [margin[0].size for margin in self.margins])
        borders, links = channels.ntc_borders, channels.zones.border_links
        self.bounded = self.zones + np.r_[channels.ntcs, channels.links]
        self.bounds = (
            np.hstack([-ntcs.backward_mw[:, borders], system.link_lower_mw[:, links]]),
            np.hstack([ntcs.forward_mw[:, borders], system.link_upper_mw[:, links]]),
        )

    def open(self, fixed_mw: Array) -> Dispatch:
        """A dispatch with free positions and sum of PTDF x position <= RAM on every CNEC."""
        dispatch = Dispatch(self.channels.balance(), fixed_mw, self._violated)
        positions = self.zones + self.channels.positions
        dispatch.offer(positions, -np.inf, np.inf, 0.0, from_start=True)
        return dispatch

    def flows(self, injected: Array) -> list[Array]:
        carried = injected[:, self.zones :]
        return [d.flows(carried @ hubs.T) for d, hubs in zip(self.domains, self.hubs, strict=True)]

    def shadow_prices(self, dispatch: Dispatch) -> list[Array]:
        hour, key, price = dispatch.shadow_prices()
        by_key = np.zeros((dispatch.hours, self.first_key[-1]))
        by_key[hour, key] = price
        parts = np.split(by_key, self.first_key[1:], axis=1)
        return [part.reshape(m.shape) for part, m in zip(parts, self.margins, strict=False)]

    def _violated(self, injected: Array) -> Limits:
        none = np.zeros(0, np.int64)
        found = [(none, none, np.zeros((0, self.channels.count)), np.zeros(0))]
        for number, flow in enumerate(self.flows(injected)):
            margin, ptdfs = self.margins[number], self.domains[number].ptdfs
            excess = (flow[:, :, None] * SIGNS - margin).reshape(len(flow), -1)
            hour, key = _highest(excess)
            cnec, direction = np.divmod(key, 2)
            factors = SIGNS[direction, None] * ptdfs[hour, cnec] @ self.hubs[number]
            found.append(
                (hour, self.first_key[number] + key, factors, margin[hour, cnec, direction])
            )
        hour, key, factors, limit = (np.concatenate(part) for part in zip(*found, strict=True))
        order = np.argsort(hour, kind="stable")
        factors = np.hstack([np.zeros((len(hour), self.zones)), factors])
        return Limits(hour[order], key[order], factors[order], limit[order])


def _highest(excess: Array) -> tuple[Index, Index]:
    if excess.shape[1] > _LIMITS_PER_ROUND:
        keys = np.argpartition(-excess, _LIMITS_PER_ROUND, axis=1)[:, :_LIMITS_PER_ROUND]
    else:
        keys = np.tile(np.arange(excess.shape[1]), (len(excess), 1))
    hour, rank = np.nonzero(np.take_along_axis(excess, keys, axis=1) > ROW_TOLERANCE_MW)
    return hour, keys[hour, rank]


def market_dispatch(
    system: System,
    channels: Channels,
    ntcs: Ntcs,
    domains: Sequence[Domain],
    boundary: Boundary,
    market: MarketSettings,
) -> MarketResult:
    """Maximise welfare over the period, within the NTCs and the flow-based domains."""
    zones, coupling = channels.zones, _Coupling(system, channels, ntcs, domains)

    def coupled(fixed_mw: Array) -> Dispatch:
        dispatch = coupling.open(fixed_mw)
        dispatch.offer(coupling.bounded, *coupling.bounds, 0.0, from_start=True)
        return dispatch

    generator_zone = zones.of_node[system.generators.node]
    venue = Venue("market", zones.of_node, generator_zone, zones.count + channels.count, coupled)
    schedule, dispatch, solve = clear(system, venue, boundary, market)

    injected = _least_exchanges(coupling, dispatch.injections)
    carried = injected[:, zones.count :]
    link_mw = np.zeros_like(schedule.link_mw)
    link_mw[:, zones.border_links] = carried[:, channels.links]
    return MarketResult(
        schedule=_with_inner_links(system, zones, replace(schedule, link_mw=link_mw)),
        price_eur_per_mwh=dispatch.prices[:, : zones.count],
        exchange_mw=channels.border_exchanges(carried),
        cnec_flow_mw=coupling.flows(injected),
        shadow_price_eur_per_mw=coupling.shadow_prices(dispatch),
        solve=solve,
    )


def _least_exchanges(coupling: _Coupling, injected: Array) -> Array:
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
