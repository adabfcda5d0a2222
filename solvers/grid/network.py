"""The grid as a linear map from what is injected to what flows."""

import numpy as np
import polars as pl
from scipy import sparse

from solvers.arrays import Array, Index, positions
from solvers.grid import factors


class Grid:
    """Nodes, branches and links, and the *points* at which a dispatch acts on them.

    The points are, in order: the nodes (MW injected), the HVDC links (MW carried), the phase
    shifters (degrees), and the generators whose loss is a contingency (MW injected).
    `sensitivity` maps them to the *quantities*: the flow of each branch, then of each link, then
    the output of each of those generators.

    A shifter is a branch with a range or a fixed shift. `shift_range_deg` holds the lowest and
    the highest angle of each, which are equal where it has no range.
    """

    def __init__(
        self,
        nodes: pl.DataFrame,
        branches: pl.DataFrame,
        links: pl.DataFrame,
        losable_generators: pl.DataFrame,
    ) -> None:
        self.nodes, self.branches, self.links = nodes, branches, links
        self.from_node, self.to_node = self._ends(branches)
        self.link_from, self.link_to = self._ends(links)
        self.island = factors.islands(len(nodes), self.from_node, self.to_node)
        self.islands = int(self.island.max()) + 1
        self.is_closed = branches["susceptance_mw_per_rad"].to_numpy() != 0
        shift = pl.col("phase_shift_deg")
        lower, upper = (
            branches.select(pl.coalesce(limit, shift)).to_series().to_numpy()
            for limit in ("min_shift_deg", "max_shift_deg")
        )
        self.shifters = np.flatnonzero((lower != 0) | (upper != 0))
        self.shift_range_deg: tuple[Array, Array] = lower[self.shifters], upper[self.shifters]
        self.losable_node = self.node_of(losable_generators["node"])
        self.losable_capacity_mw = losable_generators["capacity_mw"].to_numpy().clip(0.0)

        ends = np.cumsum([len(nodes), len(links), len(self.shifters), len(losable_generators)])
        self.points = int(ends[-1])
        self.node_points, self.link_points, self.shifter_points, self.losable_points = np.split(
            np.arange(self.points), ends[:-1]
        )
        self.quantities = pl.concat(
            [
                branches.select("element", "kind"),
                links.select("element", kind=pl.lit("link")),
                losable_generators.select(element="unit", kind=pl.lit("generator")),
            ]
        )
        self.to_nodes = self._to_nodes()
        self.sensitivity = self._sensitivity()

    def node_of(self, names: pl.Series) -> Index:
        return positions(names, self.nodes["node"])

    def balance_by(self, group: Index, groups: int) -> sparse.csr_array:
        """What each point injects into each group of nodes."""
        members = sparse.csr_array(
            (np.ones(len(group)), (group, self.node_points)), shape=(groups, len(group))
        )
        return members @ self.to_nodes

    def element_flows(self, injections: Array) -> Array:
        """The flow on each branch, then on each link."""
        return injections @ self.sensitivity[: len(self.branches) + len(self.links)].T

    def _ends(self, elements: pl.DataFrame) -> tuple[Index, Index]:
        return self.node_of(elements["from_node"]), self.node_of(elements["to_node"])

    def _to_nodes(self) -> sparse.csr_array:
        nodes = np.r_[self.node_points, self.losable_node, self.link_to, self.link_from]
        points = np.r_[self.node_points, self.losable_points, self.link_points, self.link_points]
        signs = np.r_[np.ones(len(nodes) - len(self.links)), -np.ones(len(self.links))]
        return sparse.csr_array((signs, (nodes, points)), shape=(len(self.nodes), self.points))

    def _sensitivity(self) -> Array:
        susceptance = self.branches["susceptance_mw_per_rad"].to_numpy()
        ptdfs = factors.ptdf(self.island, self.from_node, self.to_node, susceptance)
        sensitivity = np.zeros((len(self.quantities), self.points))
        flows = sensitivity[: len(self.branches)]
        flows[:, : len(self.nodes)] = ptdfs
        flows[:, self.link_points] = ptdfs[:, self.link_to] - ptdfs[:, self.link_from]
        flows[:, self.losable_points] = ptdfs[:, self.losable_node]
        flows[:, self.shifter_points] = factors.psdf(
            ptdfs, self.from_node, self.to_node, susceptance, self.shifters
        )
        own = np.r_[self.link_points, self.losable_points]
        sensitivity[len(self.branches) + np.arange(len(own)), own] = 1.0
        return sensitivity
