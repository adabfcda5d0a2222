"""Linear sensitivities of an AC grid."""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph, linalg

from solvers.arrays import Array, Index
from solvers.errors import SolveError


def islands(nodes: int, from_node: Index, to_node: Index) -> Index:
    """Each node's synchronous area, numbered from 0."""
    joins = sparse.coo_array((np.ones(len(from_node)), (from_node, to_node)), shape=(nodes, nodes))
    return csgraph.connected_components(joins, directed=False)[1].astype(np.int64)


def ptdf(island: Index, from_node: Index, to_node: Index, susceptance: Array) -> Array:
    """The flow on each branch per MW injected at each node.

    The MW is withdrawn evenly from all nodes of its island, so that no node is the slack.
    """
    nodes, rows = len(island), np.arange(len(from_node))
    incidence = sparse.csr_array(
        (np.repeat([1.0, -1.0], len(rows)), (np.tile(rows, 2), np.r_[from_node, to_node])),
        shape=(len(rows), nodes),
    )
    weighted = sparse.diags_array(susceptance) @ incidence
    grounded = np.zeros(nodes)
    grounded[np.unique(island, return_index=True)[1]] = np.abs(susceptance).max(initial=1.0)
    laplacian = (incidence.T @ weighted + sparse.diags_array(grounded)).tocsc()
    injections = np.eye(nodes) - (island[:, None] == island) / np.bincount(island)[island]
    try:
        angles = linalg.splu(laplacian, permc_spec="MMD_AT_PLUS_A").solve(injections)
    except RuntimeError as error:
        raise SolveError("the grid's reactances cancel out, so it has no load flow") from error
    return weighted @ np.ascontiguousarray(angles)


def psdf(ptdfs: Array, from_node: Index, to_node: Index, susceptance: Array, at: Index) -> Array:
    """The flow on each branch per degree of phase shift in the branches `at`."""
    transfer = ptdfs[:, from_node[at]] - ptdfs[:, to_node[at]]
    transfer[at, np.arange(len(at))] -= 1.0
    return transfer * np.radians(susceptance[at])
