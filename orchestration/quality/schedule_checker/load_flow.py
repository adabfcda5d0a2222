"""The checker's own DC load flow, intact and after an outage (BZR Art. 8)."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph, linalg

from orchestration.quality.schedule_checker.reading import Array, Run, summed

# A transfer between the ends of lost branches that has no other path: the grid splits.
_NO_OTHER_PATH = 1e-8


@dataclass(frozen=True)
class Outage:
    """What a contingency takes out, as places among the run's branches, links and generators."""

    label: str
    branches: Array
    links: Array
    generators: Array

    @property
    def is_one_branch(self) -> bool:
        return len(self.branches) == 1 and not len(self.links) + len(self.generators)


def read_outages(run: Run) -> list[Outage]:
    """The run's contingencies."""
    known = {
        label: (group, place)
        for group, items in enumerate((run.branches, run.links, run.generators))
        for place, label in enumerate(items.labels)
    }
    lost: dict[str, tuple[list[int], list[int], list[int]]] = {}
    names = "contingency_kind || ' ' || contingency, kind || ' ' || element"
    for label, element in sorted(run.read("contingencies", names).rows()):
        group, place = known[element]
        lost.setdefault(label, ([], [], []))[group].append(place)
    return [
        Outage(label, *(np.array(group, dtype=int) for group in groups))
        for label, groups in lost.items()
    ]


class Grid:
    """A run's AC grid. Flows and injections are arrays of MTUs by branches or nodes."""

    def __init__(self, run: Run) -> None:
        self.run = run
        count = len(run.nodes)
        nodes = sparse.eye_array(count, format="csr")
        tails, heads = (run.node_of(run.branches, end) for end in ("from_node", "to_node"))
        self._incidence = nodes[tails] - nodes[heads]
        is_closed = run.branches.flag("is_closed")
        self._susceptance = run.branches.figure("susceptance_mw_per_rad") * is_closed
        self._weighted = sparse.diags_array(self._susceptance) @ self._incidence
        ends = tails[is_closed], heads[is_closed]
        ties = sparse.csr_array((np.ones(is_closed.sum()), ends), shape=(count, count))
        self.area_count, self.area = csgraph.connected_components(ties, directed=False)
        # Tying one node of each area to the ground fixes its angles, and moves no balanced flow.
        ground = np.zeros(count)
        ground[np.unique(self.area, return_index=True)[1]] = np.abs(self._susceptance).max(
            initial=1
        )
        laplacian = self._incidence.T @ self._weighted + sparse.diags_array(ground)
        self._factors = linalg.splu(sparse.csc_array(laplacian), permc_spec="MMD_AT_PLUS_A")
        self._link_ends = [run.node_of(run.links, end) for end in ("from_node", "to_node")]
        self._generator_nodes = run.node_of(run.generators)
        self._stores_mw = run.at_nodes(run.stores.figure("capacity_mw")[None], run.stores)

    def by_area(self, injections_mw: Array) -> Array:
        return summed(injections_mw, self.area, self.area_count)

    def link_injections(self, flows_mw: Array) -> Array:
        tails, heads = self._link_ends
        return summed(flows_mw, heads, len(self.area)) - summed(flows_mw, tails, len(self.area))

    def flows(self, injections_mw: Array, shift_deg: Array | None = None) -> Array:
        """Susceptance x (angle difference - shift). An area's imbalance is spread evenly."""
        spread = (self.by_area(injections_mw) / np.bincount(self.area))[:, self.area]
        power = (injections_mw - spread).T
        if shift_deg is None:
            return (self._weighted @ self._factors.solve(power)).T
        pushed = (self._susceptance * np.radians(shift_deg)).T
        angles = self._factors.solve(power + self._incidence.T @ pushed)
        return (self._weighted @ angles - pushed).T

    def single_lodfs(self, branches: Array) -> Array:
        """For each branch lost alone, the share of its flow that each branch takes on.

        The row of a branch that would split the grid is zero.
        """
        transfers = self._transfers(branches)
        own = np.arange(len(branches)), branches
        elsewhere = 1 - transfers[own]
        splits = np.abs(elsewhere) < _NO_OTHER_PATH
        transfers[own] = -elsewhere
        return transfers / np.where(splits, np.inf, elsewhere)[:, None]

    def without(self, branches: Array, flows_mw: Array) -> Array | None:
        """The flows once the branches are lost together, or None if the grid then splits."""
        if not len(branches):
            return flows_mw
        transfers = self._transfers(branches)
        elsewhere = np.eye(len(branches)) - transfers[:, branches]
        if np.linalg.svd(elsewhere, compute_uv=False).min() < _NO_OTHER_PATH:
            return None
        after = flows_mw + flows_mw[:, branches] @ np.linalg.solve(elsewhere, transfers)
        after[:, branches] = 0
        return after

    def lost_injection_flows(self, outage: Outage, output_mw: Array, link_mw: Array) -> Array:
        """The change of flows when generators and links are lost, and other units make up."""
        links = np.eye(len(self.run.links))[outage.links]
        generators = np.zeros((len(outage.generators), len(self.area)))
        generators[np.arange(len(generators)), self._generator_nodes[outage.generators]] = 1
        per_mw = -np.vstack([generators, self.link_injections(links)])

        capacity = np.maximum(self.run.generators.figure("capacity_mw"), 0)
        capacity[outage.generators] = 0
        weights = summed(capacity[None], self._generator_nodes, len(self.area)) + self._stores_mw
        totals = self.by_area(weights)[:, self.area]
        shares = np.divide(weights, totals, out=np.zeros(totals.shape), where=totals > 0)
        per_mw -= self.by_area(per_mw)[:, self.area] * shares
        lost_mw = np.hstack([output_mw[:, outage.generators], link_mw[:, outage.links]])
        return lost_mw @ self.flows(per_mw)

    def _transfers(self, branches: Array) -> Array:
        """The flows of one MW sent from each branch's first node to its second."""
        return self.flows(self._incidence[branches].toarray())
