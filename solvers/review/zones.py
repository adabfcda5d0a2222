"""A bidding zone configuration laid over the grid."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from solvers.arrays import Array, Mask, positions
from solvers.grid.network import Grid


class Zones:
    """Zones, their *parts* (a zone's nodes within one synchronous area) and their AC borders."""

    def __init__(self, grid: Grid, node_zones: pl.DataFrame) -> None:
        self.grid = grid
        zone = node_zones["zone"].gather(positions(grid.nodes["node"], node_zones["node"]))
        self.names = zone.unique().sort()
        self.count = len(self.names)
        self.of_node = positions(zone, self.names)

        keys, self.part_of_node = np.unique(
            self.of_node * grid.islands + grid.island, return_inverse=True
        )
        self.parts = len(keys)
        self.part_zone, self.part_island = np.divmod(keys, grid.islands)

        ends = np.sort([self.part_of_node[grid.from_node], self.part_of_node[grid.to_node]], axis=0)
        self.crossing = np.flatnonzero((ends[0] != ends[1]) & grid.is_closed)
        keys, self.border_of_crossing = np.unique(
            ends[0, self.crossing] * self.parts + ends[1, self.crossing], return_inverse=True
        )
        self.border_from, self.border_to = np.divmod(keys, self.parts)
        """Parts, the first being that of the zone that comes first in the alphabet."""
        between = self.of_node[grid.link_from] != self.of_node[grid.link_to]
        self.border_links, self.inner_links = np.flatnonzero(between), np.flatnonzero(~between)

    def named(self, names: Sequence[str]) -> Mask:
        return self.names.is_in(list(names)).to_numpy()

    def partly_in(self, countries: Sequence[str]) -> Mask:
        """The zones with a node in one of these countries."""
        inside = self.grid.nodes["country"].is_in(list(countries)).to_numpy()
        return np.bincount(self.of_node[inside], minlength=self.count) > 0

    def wholly_in(self, countries: Sequence[str]) -> Mask:
        return ~self.partly_in(sorted(set(self.grid.nodes["country"]) - set(countries)))

    def part_positions(self, injections: Array) -> Array:
        """What each part exports, over AC borders and over links to other zones."""
        own = injections.copy()
        own[:, self.grid.link_points[self.border_links]] = 0.0
        return (self.grid.balance_by(self.part_of_node, self.parts) @ own.T).T

    def net_positions(self, injections: Array) -> Array:
        return self.part_positions(injections) @ np.eye(self.count)[self.part_zone]

    def cross_zonal(self, has_injection: Mask) -> Mask:
        """The branches on a border, and those in series with one (BZR Art. 2)."""
        grid = self.grid
        ends = np.r_[grid.from_node[grid.is_closed], grid.to_node[grid.is_closed]]
        degree = np.bincount(ends, minlength=len(grid.nodes))
        passes_on = (degree == 2) & ~has_injection
        found = np.zeros(len(grid.branches), bool)
        found[self.crossing] = True
        while True:
            reached = np.zeros(len(grid.nodes), bool)
            reached[grid.from_node[found]] = reached[grid.to_node[found]] = True
            reached &= passes_on
            grown = found | (reached[grid.from_node] | reached[grid.to_node]) & grid.is_closed
            if (grown == found).all():
                return found
            found = grown
