"""From any grouping of nodes to zones that are connected and large enough."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from solvers.arrays import Array, Index


def neighbours_of(edges: Index, count: int) -> csr_array:
    """The symmetric matrix of the edges, which are rows of two nodes."""
    start, end = np.r_[edges, edges[:, ::-1]].astype(np.int32).T
    return csr_array((np.ones(len(start)), (start, end)), shape=(count, count))


def pieces_of(labels: Index, edges: Index) -> Index:
    """Number the connected pieces of each group."""
    inner = edges[labels[edges[:, 0]] == labels[edges[:, 1]]]
    return connected_components(neighbours_of(inner, len(labels)), directed=False)[1]


def centres(prices: Array, weight: Array, labels: Index) -> Array:
    """Each group's weighted mean prices. The labels count from 0 without a gap."""
    shares = weight / np.bincount(labels, weight)[labels]
    return csr_array((shares, (labels, np.arange(len(labels))))) @ prices


def variance_within(prices: Array, weight: Array, labels: Index) -> float:
    """The sum over nodes and MTUs of weight x (price - the mean price of the node's group)^2."""
    labels = np.unique(labels, return_inverse=True)[1]
    return float(weight @ ((prices - centres(prices, weight, labels)[labels]) ** 2).sum(axis=1))


def merged(
    labels: Index, prices: Array, weight: Array, edges: Index, count: int, least: float
) -> Index | None:
    """`count` zones, or None if too few pieces are left once each weighs at least `least`.

    Each step joins the two neighbours that add least to the variance, small pieces first.
    """
    piece = pieces_of(labels, edges)
    size, centre = np.bincount(piece, weight), centres(prices, weight, piece)
    pairs = piece[edges]
    for left in range(len(size), count - 1, -1):
        pairs = np.unique(pairs[pairs[:, 0] != pairs[:, 1]], axis=0)
        smaller = size[pairs].min(axis=1)
        is_small = smaller < least
        if left == count:
            return None if is_small.any() else np.unique(piece, return_inverse=True)[1]
        one, other = (pairs[smaller == smaller.min()] if is_small.any() else pairs).T
        distance = ((centre[one] - centre[other]) ** 2).sum(axis=1)
        best = np.argmin(distance * size[one] * size[other] / (size[one] + size[other]))
        kept, gone = one[best], other[best]
        centre[kept] = np.average(centre[[kept, gone]], axis=0, weights=size[[kept, gone]])
        size[kept] += size[gone]
        piece[piece == gone], pairs[pairs == gone] = kept, kept
    return None
