"""Flows after contingencies, by line outage distribution factors (LODF)."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl
from scipy import sparse

from solvers.arrays import Array, Index, Mask
from solvers.grid import factors
from solvers.grid.network import Grid

INTACT = 0
"""The number of the N state among the outages."""

_SCREENED_HOURS = 24


@dataclass(frozen=True)
class Overloads:
    """One entry per MTU, monitored element and outage."""

    hour: Index
    element: Index
    outage: Index
    flow_mw: Array


class Outages:
    """The monitored branches under the N state and each contingency that leaves the grid whole.

    An outage has one *slot* for each element that it loses. A flow after the outage is the flow
    before it, plus each slot's factor times what that element carried. A synchronous area makes
    up for a lost generator or link in proportion to `pickup`, the capacity at each node,
    less that of the generators lost.
    """

    def __init__(
        self, grid: Grid, monitored: Index, contingencies: pl.DataFrame, pickup: Array
    ) -> None:
        self.grid, self.monitored = grid, monitored
        listed = (
            contingencies.join(grid.quantities.with_row_index("lost"), on=["element", "kind"])
            .group_by("contingency", "contingency_kind")
            .agg(pl.col("lost").cast(pl.Int64).sort())
            .sort("contingency", "contingency_kind")
        )
        sizes = listed["lost"].list.len().to_numpy().astype(np.int64)
        lost = np.array([q for group in listed["lost"].to_list() for q in group], np.int64)
        whole, slot_factors = _distribution(grid, monitored, lost, sizes, pickup)
        names = listed.drop("lost")
        self.left_out = names.filter(~whole)
        self.names = pl.concat([names.clear(1), names.filter(whole)])
        self.sizes = np.r_[0, sizes[whole]]
        self.first_slot = np.cumsum(self.sizes) - self.sizes
        kept = np.repeat(whole, sizes)
        self.factors = np.ascontiguousarray(slot_factors[:, kept])
        self._magnitudes = np.abs(self.factors).astype(np.float32) * np.float32(1.0001)
        self._lost = lost[kept]
        watched = np.r_[monitored, np.setdiff1d(self._lost, monitored)]
        place = np.zeros(len(grid.quantities), np.int64)
        place[watched] = np.arange(len(watched))
        self._slot_row = place[self._lost]
        self._sensitivity = grid.sensitivity[watched]
        self._branch_rows = np.flatnonzero(watched < len(grid.branches))
        self._branches = watched[self._branch_rows]

    def sensitivity(self, element: Index, outage: Index) -> Array:
        """The flow of each pair of element and outage, per unit of each of the grid's points."""
        return self._combination(element, outage) @ self._sensitivity

    def flows(self, injections: Array, element: Index, outage: Index, rows: int) -> Iterator[Array]:
        """Pair x MTU: the flow of each pair of element and outage, so many rows at a time."""
        before = self._sensitivity @ injections.T
        for first in range(0, len(element), rows):
            pairs = slice(first, first + rows)
            yield self._combination(element[pairs], outage[pairs]) @ before

    def offset(self, offset_mw: Array, hour: Index, element: Index, outage: Index) -> Array:
        """What the branches' offsets in the N state add to each pair's flow in its MTU."""
        if not offset_mw.any():
            return np.zeros(len(hour))
        added = self._combination(element, outage) @ self._watched_offset(offset_mw)
        return added[np.arange(len(hour)), hour]

    def lost_points(self, outage: int) -> Index:
        """The points of the links, phase shifters and generators that an outage takes away."""
        grid, first = self.grid, self.first_slot[outage]
        quantity = np.r_[grid.shifters, np.arange(len(grid.branches), len(grid.quantities))]
        point = np.r_[grid.shifter_points, grid.link_points, grid.losable_points]
        return point[np.isin(quantity, self._lost[first : first + self.sizes[outage]])]

    def loading(self, elements: Index, threshold: float) -> Mask:
        """Which outages load these elements by more than `threshold` of what they lose."""
        strong = self._by_outage(np.abs(self.factors[elements]) > threshold + 1e-9)
        itself = self._by_outage(self.monitored[elements, None] == self._lost)
        return (strong > 0) & (itself == 0)

    def overloads(
        self,
        injections: Array,
        limit_mw: Array,
        tolerance_mw: float,
        offset_mw: Array | None = None,
    ) -> Overloads:
        """Every flow above its limit. `offset_mw` adds to each branch's flow in the N state."""
        found = []
        for first, element, outage, flow, excess in self._screened(injections, limit_mw, offset_mw):
            hour, pair = np.nonzero((excess > tolerance_mw).T)
            found.append((first + hour, element[pair], outage[pair], flow[pair, hour]))
        return _gathered(found)

    def worst(
        self,
        injections: Array,
        limit_mw: Array,
        tolerance_mw: float,
        offset_mw: Array | None = None,
    ) -> Overloads:
        """For each element and MTU with an overload, the outage that loads it most."""
        found = []
        for first, element, outage, flow, excess in self._screened(injections, limit_mw, offset_mw):
            starts = np.flatnonzero(np.diff(element, prepend=-1))
            highest = np.maximum(np.maximum.reduceat(excess, starts), tolerance_mw)
            reached = excess >= np.repeat(highest, np.diff(starts, append=len(element)), axis=0)
            pair, hour = np.nonzero(reached)
            once = np.unique(hour * len(self.monitored) + element[pair], return_index=True)[1]
            pair, hour = pair[once], hour[once]
            found.append((first + hour, element[pair], outage[pair], flow[pair, hour]))
        return _gathered(found)

    def _screened(
        self, injections: Array, limit_mw: Array, offset_mw: Array | None
    ) -> Iterator[tuple[int, Index, Index, Array, Array]]:
        """Day by day, the flows of only those pairs whose bound reaches the limit."""
        for first in range(0, len(injections), _SCREENED_HOURS):
            hours = slice(first, first + _SCREENED_HOURS)
            before = self._sensitivity @ injections[hours].T
            if offset_mw is not None and offset_mw[hours].any():
                before += self._watched_offset(offset_mw[hours])
            limit = np.ascontiguousarray(limit_mw[hours].T)
            margin = (limit - np.abs(before[: len(self.monitored)])).min(axis=1)
            carried = np.abs(before).max(axis=1)[self._slot_row].astype(np.float32)
            reach = self._by_outage(self._magnitudes * carried)
            element, outage = np.nonzero(reach > margin.astype(np.float32)[:, None])
            if len(element):
                flow = self._combination(element, outage) @ before
                yield first, element, outage, flow, np.abs(flow) - limit[element]

    def _watched_offset(self, offset_mw: Array) -> Array:
        watched = np.zeros((len(self._sensitivity), len(offset_mw)))
        watched[self._branch_rows] = offset_mw[:, self._branches].T
        return watched

    def _by_outage(self, by_slot: np.ndarray) -> np.ndarray:
        summed = np.zeros((len(by_slot), len(self.sizes)), np.float32)
        if self.sizes.max() > 1:
            summed[:, 1:] = np.add.reduceat(by_slot, self.first_slot[1:], axis=1, dtype=np.float32)
        else:
            summed[:, 1:] = by_slot
        return summed

    def _combination(self, element: Index, outage: Index) -> sparse.csr_array:
        sizes = self.sizes[outage]
        starts = np.r_[0, np.cumsum(sizes + 1)]
        pair = np.repeat(np.arange(len(element)), sizes)
        at = np.arange(len(pair)) + pair + 1
        slot = self.first_slot[outage[pair]] + at - starts[pair] - 1
        rows, values = np.empty(starts[-1], np.int64), np.ones(starts[-1])
        rows[starts[:-1]], rows[at] = element, self._slot_row[slot]
        values[at] = self.factors[element[pair], slot]
        shape = len(element), len(self._sensitivity)
        return sparse.csr_array((values, rows, starts), shape=shape)


def _gathered(found: list[tuple[Index, Index, Index, Array]]) -> Overloads:
    nothing = (*[np.zeros(0, np.int64)] * 3, np.zeros(0))
    return Overloads(*(np.concatenate(part) for part in zip(nothing, *found, strict=True)))


def _distribution(
    grid: Grid, monitored: Index, lost: Index, sizes: Index, pickup: Array
) -> tuple[Mask, Array]:
    """Which outages leave the grid whole, and the factor of each slot on each monitored branch."""
    is_branch = lost < len(grid.branches)
    rows = np.union1d(monitored, lost[is_branch])
    effect = _direct_effect(grid, rows, lost, sizes, pickup)
    own_row = np.searchsorted(rows, lost)
    first = np.cumsum(sizes) - sizes
    whole = np.ones(len(sizes), bool)

    single = np.flatnonzero((sizes == 1) & is_branch[first])
    slots = first[single]
    # All of a transfer between the ends of a spur takes the spur: nothing is left for a detour.
    detour = 1.0 - effect[own_row[slots], slots]
    whole[single] = np.abs(detour) > 1e-9
    for doubtful in single[whole[single] & (np.abs(detour) < 1e-4)]:
        whole[doubtful] = _stays_whole(grid, lost[first[[doubtful]]])
    scale = np.ones(len(lost))
    scale[slots] = np.where(whole[single], detour, 1.0)
    effect /= scale
    effect[own_row[slots], slots] = -1.0

    for outage in np.flatnonzero(sizes > 1):
        slots = first[outage] + np.arange(sizes[outage])
        cut, others = slots[is_branch[slots]], slots[~is_branch[slots]]
        whole[outage] = _stays_whole(grid, lost[cut])
        if whole[outage] and len(cut):
            within = effect[np.ix_(own_row[cut], cut)]
            effect[:, cut] = effect[:, cut] @ np.linalg.inv(np.eye(len(cut)) - within)
            effect[np.ix_(own_row[cut], cut)] = -np.eye(len(cut))
            effect[:, others] += effect[:, cut] @ effect[np.ix_(own_row[cut], others)]
    return whole, effect[np.searchsorted(rows, monitored)]


def _direct_effect(grid: Grid, rows: Index, lost: Index, sizes: Index, pickup: Array) -> Array:
    """The flow on `rows` of the intact grid per MW that each lost element no longer carries."""
    ptdfs = grid.sensitivity[rows, : len(grid.nodes)]
    has_capacity = np.bincount(grid.island, pickup)[grid.island] > 0
    weights = np.where(has_capacity, pickup, 1.0)
    by_island = sparse.csr_array((weights, (grid.island, grid.node_points)))
    weighted, total = (by_island @ ptdfs.T).T, np.bincount(grid.island, weights)
    outage, generator = (
        np.repeat(np.arange(len(sizes)), sizes),
        lost - len(grid.branches) - len(grid.links),
    )
    tripped = np.flatnonzero(generator >= 0)
    node, capacity = (
        grid.losable_node[generator[tripped]],
        grid.losable_capacity_mw[generator[tripped]],
    )

    def injected(slots: Index, nodes: Index) -> Array:
        island = grid.island[nodes]
        made_up = weighted[:, island] / total[island]
        for at in np.flatnonzero(np.isin(outage[slots], outage[tripped])):
            is_own = (outage[tripped] == outage[slots[at]]) & (grid.island[node] == island[at])
            gone = capacity * is_own
            # An area that loses all its capacity has nothing better than the whole area's key.
            if (left := total[island[at]] - gone.sum()) > 1e-6:
                made_up[:, at] = (weighted[:, island[at]] - ptdfs[:, node] @ gone) / left
        return ptdfs[:, nodes] - made_up

    sources = np.r_[grid.from_node, grid.link_from]
    sinks = np.r_[grid.to_node, grid.link_to, grid.losable_node]
    effect = -injected(np.arange(len(lost)), sinks[lost])
    has_source = lost < len(sources)
    effect[:, has_source] += injected(np.flatnonzero(has_source), sources[lost[has_source]])
    return effect


def _stays_whole(grid: Grid, cut: Index) -> bool:
    cut = np.r_[cut, np.flatnonzero(~grid.is_closed)]
    ends = np.delete(grid.from_node, cut), np.delete(grid.to_node, cut)
    return int(factors.islands(len(grid.nodes), *ends).max()) + 1 == grid.islands
