"""Each method's best division of an area into zones."""

from dataclasses import dataclass

import numpy as np
from sklearn.decomposition import PCA
from threadpoolctl import threadpool_limits

from solvers.arrays import Array, Index, Mask
from solvers.errors import RefusedError
from solvers.review.proposals.merging import (
    centres,
    merged,
    neighbours_of,
    pieces_of,
    variance_within,
)
from solvers.review.proposals.methods import METHODS, Method

_SPIKE_QUANTILE = 0.99
_MAX_FEATURES = 200


@dataclass(frozen=True)
class Area:
    """The nodes to divide. No zone takes nodes of two groups, such as countries."""

    prices: Array
    """By node and MTU, as `price_features` gives them."""
    size_mw: Array
    group: Index
    edges: Index
    """Rows of two nodes that a branch or a link joins."""

    @property
    def weight(self) -> Array:
        """Each node's share of the size. A node without any still counts a little."""
        padded = self.size_mw + 1e-6 * (self.size_mw.mean() or 1.0)
        return padded / padded.sum()

    def explained_share(self, zones: Index) -> float | None:
        """How much of the variance of prices between nodes lies between these zones."""
        whole = variance_within(self.prices, self.weight, np.zeros(len(zones), int))
        return 1 - variance_within(self.prices, self.weight, zones) / whole if whole else None


@dataclass(frozen=True)
class Divisions:
    zones: dict[str, Index]
    """By method, each node's zone, the largest being 0. A method that found none is left out."""
    is_detached: Mask
    """Nodes that their group's own grid does not join to the zone that they are given."""


def price_features(price_eur_per_mwh: Array, mtu_weight: Array) -> Array:
    """By node and MTU, the distance from the MTU's median price, weighted.

    The largest hundredth is capped, or a few hours of load shedding would draw the zones.
    """
    spread = (price_eur_per_mwh - np.median(price_eur_per_mwh, axis=0)).round(3)
    if spread.any():
        cap = np.quantile(np.abs(spread[spread != 0]), _SPIKE_QUANTILE)
        spread = spread.clip(-cap, cap)
    return spread * np.sqrt(mtu_weight / mtu_weight.sum())


def divide(area: Area, count: int, min_share: float) -> Divisions:
    """`count` connected zones, each with `min_share` of the size unless it is a whole group."""
    weight = area.weight
    edges = area.edges[area.group[area.edges[:, 0]] == area.group[area.edges[:, 1]]]
    part = pieces_of(area.group, edges)
    size = np.bincount(part, weight)[part]
    is_kept = size >= min_share
    for group in np.unique(area.group):
        is_kept |= part == part[np.argmax(size * (area.group == group))]

    # An order that the figures alone decide, so that no name or row number sways a method.
    kept = np.flatnonzero(is_kept)
    kept = kept[np.lexsort([weight[kept], *area.prices[kept].T])]
    position = np.full(len(part), -1)
    position[kept] = np.arange(len(kept))
    edges = position[edges[is_kept[edges[:, 0]] & (edges[:, 0] != edges[:, 1])]]
    edges = np.unique(np.sort(edges, axis=1), axis=0)
    prices = area.prices[kept]
    _require_possible(prices, part[kept], count)

    found = {}
    with threadpool_limits(1):
        if min(prices.shape) > _MAX_FEATURES:
            profiles, of_node = np.unique(prices, axis=0, return_inverse=True)
            if len(profiles) > _MAX_FEATURES:
                prices = PCA(_MAX_FEATURES, random_state=0).fit_transform(profiles)[of_node]
        for name, method in METHODS.items():
            options = [
                merged(labels, prices, weight[kept], edges, count, min_share)
                for cuts in sorted({count, count + 1, count + 2, *(count * n for n in (2, 4, 8))})
                for labels in [_cut(method, prices, weight[kept], edges, part[kept], cuts)]
            ]
            if valid := [zones for zones in options if zones is not None]:
                best = min(valid, key=lambda zones: variance_within(prices, weight[kept], zones))
                found[name] = _completed(area, kept, best)
    if not found:
        raise RefusedError(
            f"No method found {count} connected zones that each have {min_share:.1%} of the load "
            "and generation. Ask for fewer --zones, or lower --min-share."
        )
    return Divisions(found, ~is_kept)


def _require_possible(prices: Array, part: Index, count: int) -> None:
    if (parts := len(np.unique(part))) > count:
        raise RefusedError(
            f"National borders and gaps in the grid already make {parts} parts, which {count} "
            f"zones cannot cover. Ask for at least {parts} --zones, name a --country, or allow "
            "zones --across-borders."
        )
    if (distinct := len(np.unique(np.c_[part, prices], axis=0))) < count:
        cure = "Ask for fewer --zones, or choose" if distinct > max(parts, 1) else "Choose"
        raise RefusedError(
            f"There is too little congestion for {count} zones: the nodal prices give grounds for "
            f"at most {distinct}. {cure} a horizon with more congestion."
        )


def _cut(
    method: Method, prices: Array, weight: Array, edges: Index, part: Index, cuts: int
) -> Index:
    """Each part of the grid in up to `cuts` groups."""
    labels, neighbours = np.zeros(len(part), int), neighbours_of(edges, len(part))
    for each in np.unique(part):
        own = np.flatnonzero(part == each)
        profiles, labels[own] = np.unique(prices[own], axis=0, return_inverse=True)
        if len(profiles) > cuts:
            labels[own] = method(prices[own], weight[own], neighbours[own][:, own], cuts)
    return labels


def _completed(area: Area, kept: Index, zones: Index) -> Index:
    """Each detached node in the zone of its group that is nearest in price."""
    centre = centres(area.prices[kept], area.weight[kept], zones)
    group = area.group[kept[np.unique(zones, return_index=True)[1]]]
    every = np.full(len(area.group), -1)
    every[kept] = zones
    for node in np.flatnonzero(every < 0):
        distance = ((centre - area.prices[node]) ** 2).sum(axis=1)
        every[node] = np.where(group == area.group[node], distance, np.inf).argmin()
    by_size = np.argsort(-np.bincount(every, area.weight).round(12), kind="stable")
    return np.argsort(by_size)[every]
