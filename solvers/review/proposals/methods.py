"""Ways to cut a connected part of the grid into about `count` groups of like prices.

A group need be neither connected nor large enough: `merging` sees to both.
"""

from collections.abc import Callable

import numpy as np
from scipy.sparse import csr_array
from sklearn.cluster import AgglomerativeClustering, KMeans, SpectralClustering

from solvers.arrays import Array, Index

Method = Callable[[Array, Array, csr_array, int], Index]
"""From prices by node and MTU, weights by node, neighbours and a count, to a label by node."""


def ward(prices: Array, weight: Array, neighbours: csr_array, count: int) -> Index:
    """Join neighbours, first those that add least to the variance. Every node counts alike."""
    return AgglomerativeClustering(count, connectivity=neighbours).fit_predict(prices)


def k_means(prices: Array, weight: Array, neighbours: csr_array, count: int) -> Index:
    """The least weighted variance, wherever the nodes lie."""
    return KMeans(count, n_init=5, random_state=0).fit_predict(prices, sample_weight=weight)


def spectral(prices: Array, weight: Array, neighbours: csr_array, count: int) -> Index:
    """Cut the grid at the branches whose ends differ most in price."""
    start, end = neighbours.nonzero()
    squared = ((prices[start] - prices[end]) ** 2).sum(axis=1)
    # The floor keeps the graph in one piece.
    likeness = np.maximum(np.exp(-squared / squared.mean()), 1e-6)
    affinity = csr_array((likeness, (start.astype(np.int32), end.astype(np.int32))))
    cut = SpectralClustering(
        count, affinity="precomputed", assign_labels="cluster_qr", random_state=0
    )
    return cut.fit_predict(affinity)


METHODS: dict[str, Method] = {"ward": ward, "k_means": k_means, "spectral": spectral}
