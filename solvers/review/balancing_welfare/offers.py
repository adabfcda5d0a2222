"""Capacity bids at opportunity cost, and energy orders, around the market's schedule."""

from dataclasses import dataclass

import numpy as np

from solvers.arrays import Array, Index, Mask
from solvers.review.bids import merit_order
from solvers.review.reserves import rooms_mw
from solvers.review.system import Schedule, System

WAYS = ("up", "down")
SIGNS = (1.0, -1.0)


@dataclass(frozen=True)
class Steps:
    """MTU x step, at a `node`. `energy_eur_per_mwh` is what a MWh more of output costs."""

    node: Index
    mw: Array
    price_eur_per_mw_h: Array
    energy_eur_per_mwh: Array
    rank: Array
    """The merit order. Of equal bids, the one that is cheaper to activate comes first."""

    def cheapest_mw(self, members: Mask, need_mw: Array) -> Array:
        """What is taken of these steps to meet a need."""
        return merit_order(0.0 * self.mw, self.mw * members, self.rank, need_mw)


def capacity_bids(
    system: System, schedule: Schedule, price_eur_per_mwh: Array, unit_share: float, way: int
) -> Steps:
    """Each generator's unused room, each store's, and then what a generator must move to give.

    Unused room costs nothing. To give more upward a generator forgoes price - cost, and to give
    more downward it runs at a loss of cost - price. The price is by node.
    """
    generators, stores = system.generators, system.stores
    generating, storing = rooms_mw(system, schedule)
    offered = (unit_share * (generating[0] + generating[1])).clip(0)
    offered = offered * generators.flag("holds_reserves")
    unused, stored = generating[way].clip(0, offered), storing[way].clip(0)
    cost = generators.cost_eur_per_mwh
    forgone = (SIGNS[way] * (price_eur_per_mwh[:, generators.node] - cost)).clip(0)
    price = np.hstack([0.0 * unused, 0.0 * stored, forgone])
    energy = np.hstack([cost, price_eur_per_mwh[:, stores.node], cost])
    return Steps(
        node=np.r_[generators.node, stores.node, generators.node],
        mw=np.hstack([unused, stored * stores.flag("holds_reserves"), offered - unused]),
        price_eur_per_mw_h=price,
        energy_eur_per_mwh=energy,
        rank=np.lexsort((SIGNS[way] * energy, price)).argsort(axis=1).astype(float),
    )


@dataclass(frozen=True)
class Orders:
    """MTU x order, in a `part` of a zone: more output is sold, and less output is bought."""

    part: Index
    sign: Array
    mw: Array
    price_eur_per_mwh: Array


def energy_orders(
    system: System, schedule: Schedule, price_eur_per_mwh: Array, part: Index, held_mw: list[Array]
) -> Orders:
    """How generators can leave the schedule, in the room that the bids `held_mw` leave them.

    No order is better than the zone's price: what kept the market from taking it still holds.
    """
    generators, count = system.generators, len(system.generators.node)
    rooms, _ = rooms_mw(system, schedule)
    cost, price = generators.cost_eur_per_mwh, price_eur_per_mwh[:, generators.node]
    moved = [held[:, held.shape[1] - count :] for held in held_mw]
    free = [rooms[way] - held_mw[way][:, :count] - moved[1 - way] for way in (0, 1)]
    return Orders(
        np.tile(part[generators.node], 2),
        np.repeat(SIGNS, count),
        np.hstack(free).clip(0),
        np.hstack([np.maximum(cost, price), np.minimum(cost, price)]),
    )
