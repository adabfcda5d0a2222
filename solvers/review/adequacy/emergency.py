"""The least load that one MTU must shed once generators have failed."""

from functools import cached_property

import numpy as np
from scipy import sparse

from solvers.arrays import Array, Mask, totals
from solvers.lp import Program
from solvers.review.system import Schedule, System, injections

TOLERANCE_MW = 1e-3
_STORE_COST, _OVERLOAD_COST = 1e-3, 1e4
_SHARING_COSTS = 1 - 2e-4, 1 - 1e-4
"""Of a MW that a synchronous area, or a country in it, sheds pro rata. A node's own costs 1."""


class Network:
    """What all MTUs of a period share. Flows are those of the N state, within the full rating."""

    def __init__(self, system: System, schedule: Schedule) -> None:
        self.system, self.schedule, grid = system, schedule, system.grid
        monitored, at = system.outages.monitored, system.generators.node
        self.factors = grid.sensitivity[monitored]
        self.generator_factors = np.ascontiguousarray(self.factors[:, at].T)
        self.generator_islands = np.eye(grid.islands)[grid.island[at]]
        self.balance = grid.balance_by(grid.island, grid.islands).toarray()
        self.offset_mw = system.flow_offset_mw[:, monitored]
        self.flow_mw = injections(system, schedule) @ self.factors.T + self.offset_mw
        # An overload that redispatch left is no effect of an outage.
        self.limit_mw = np.maximum(system.fmax_mw, np.abs(self.flow_mw))
        self.load_mw = system.load_mw - schedule.shed_mw - schedule.elastic_mw
        self.load_mw -= system.at_nodes(system.responses.node, schedule.response_mw)
        self.load_mw += system.by_node(system.stores, schedule.charge_mw)
        country = grid.nodes["country"].rank("dense").to_numpy().astype(np.int64)
        areas = grid.island, np.unique(country * grid.islands + grid.island, return_inverse=True)[1]
        self.groups = np.hstack([np.eye(area.max() + 1)[area] for area in areas])
        self.group_costs = np.repeat(_SHARING_COSTS, [area.max() + 1 for area in areas])

    def is_covered(self, hour: int, upper_mw: Array) -> Mask:
        """The rows of generators' limits that provably shed nothing: the lost output, spread
        over the headroom of its synchronous area, overloads no branch."""
        room = upper_mw - self.schedule.output_mw[hour]
        moved = np.minimum(room, 0.0)
        room -= moved
        lost, spare = -moved @ self.generator_islands, room @ self.generator_islands
        room *= (lost / np.maximum(spare, 1e-9)) @ self.generator_islands.T
        moved += room
        flow = moved @ self.generator_factors
        flow += self.flow_mw[hour]
        fits = (np.abs(flow, out=flow) <= self.limit_mw[hour] + TOLERANCE_MW).all(axis=1)
        return fits & (lost <= spare + 1e-6).all(axis=1)


class Emergency:
    """One MTU's programme, which stays warm. A branch joins it when it is overloaded."""

    def __init__(self, network: Network, hour: int) -> None:
        self._network, self._hour = network, hour
        self._solved: dict[bytes, tuple[Array, Array]] = {}

    def shed(self, upper_mw: Array, store_mw: Array) -> tuple[Array, Array]:
        """What each node sheds and each store gives, within these limits on generators and
        stores. Charging counts as load, so a store that stops charging gives."""
        system, schedule, hour = self._network.system, self._network.schedule, self._hour
        limits = np.array([np.minimum(schedule.output_mw[hour], 0.0), upper_mw])
        lower, upper = totals(limits, system.generators.node, len(system.grid.nodes))
        upper = np.r_[upper, store_mw]
        if (key := upper.tobytes()) not in self._solved:
            program = self._program
            lower = np.minimum(np.r_[lower - self._spill_mw, np.zeros_like(store_mw)], upper)
            program.set_bounds(np.arange(len(upper)), lower, upper)
            program.solve()
            while self._add_overloaded():
                program.solve()
            values = program.values[: len(self._points.T)]
            self._solved[key] = self._shedding @ values, values[self._stores]
        return self._solved[key]

    @cached_property
    def _program(self) -> Program:
        """Columns: generation by node, stores, links, shifters, shedding by node and pro rata."""
        network, hour, program = self._network, self._hour, Program()
        system, grid = network.system, network.system.grid
        nodes, load = len(grid.nodes), network.load_mw[hour]
        self._spill_mw = np.maximum(network.schedule.spill_mw[hour], -load)
        self._fixed_mw = np.pad(-load, (0, grid.points - nodes))
        sheddable = load.clip(0.0)
        keys = network.groups * sheddable[:, None]
        keys /= np.maximum(keys.sum(axis=0), 1e-9)
        program.add_columns(np.zeros(nodes), 0.0, 0.0)
        self._stores = program.add_columns(np.full(len(system.stores.node), _STORE_COST), 0.0, 0.0)
        links = system.link_lower_mw[hour], system.link_upper_mw[hour]
        program.add_columns(0.0, np.minimum(links[0], 0.0), np.maximum(links[1], 0.0))
        program.add_columns(0.0, *grid.shift_range_deg)
        first = program.width
        program.add_columns(np.r_[np.ones(nodes), network.group_costs], 0.0, np.inf)
        self._shedding = np.hstack([np.zeros((nodes, first)), np.eye(nodes), keys])
        self._points = np.pad(self._shedding, ((0, grid.points - nodes), (0, 0)))
        acting = np.r_[grid.node_points, system.stores.node, grid.link_points, grid.shifter_points]
        self._points[acting, np.arange(first)] = 1.0
        needed = -network.balance @ self._fixed_mw
        program.add_matrix(needed, sparse.csr_array(network.balance @ self._points), needed)
        program.add_matrix(-np.inf, sparse.csr_array(self._shedding), sheddable)
        self._is_held = np.zeros(len(network.factors), bool)
        return program

    def _add_overloaded(self) -> bool:
        """-rating <= flow <= rating. It gives way only where no shedding would keep it."""
        network, program = self._network, self._program
        resting = network.factors @ self._fixed_mw + network.offset_mw[self._hour]
        flow = resting + network.factors @ (self._points @ program.values[: len(self._points.T)])
        limit = network.limit_mw[self._hour]
        new = np.flatnonzero((np.abs(flow) > limit + TOLERANCE_MW) & ~self._is_held)
        if len(new):
            self._is_held[new] = True
            matrix = sparse.csr_array((network.factors[new] @ self._points).round(9))
            rows = program.add_matrix(-limit[new] - resting[new], matrix, (limit - resting)[new])
            for sign in (1.0, -1.0):
                program.add_unit_columns(rows, sign, _OVERLOAD_COST, 0.0, np.inf)
        return bool(len(new))
