"""What units bid in the market and in the nodal run (BZR Art. 7(2), 7(5))."""

import hashlib

import numpy as np
import polars as pl

from solvers.arrays import Array
from solvers.review.settings import MarketSettings
from solvers.review.system import Stores, System, Units


def bid_prices(system: System, units: Units, market: MarketSettings) -> Array:
    """Marginal cost plus the random mark-up (BZR Art. 7(2)(b)).

    A draw depends on the seed, the unit's name and the MTU alone. One that would turn a cost
    negative is mirrored at zero, since stores would otherwise be paid to waste energy.
    """
    cost = units.cost_eur_per_mwh
    if not market.random_markup_eur_per_mwh:
        return cost
    names = (f"{market.seed}/{name}".encode() for name in _identities(units))
    digests = b"".join(hashlib.blake2b(name, digest_size=8).digest() for name in names)
    hours = system.times.astype("datetime64[h]").astype(np.int64).view(np.uint64)
    draws = _uniform(np.frombuffer(digests, "<u8"), hours[:, None])
    bid = cost + market.random_markup_eur_per_mwh * (2.0 * draws - 1.0)
    return np.where(cost >= 0, np.abs(bid), bid)


def _identities(units: Units) -> list[str]:
    """Stores that differ only in size bid alike, so that they can be dispatched as one."""
    if not isinstance(units, Stores):
        return units.table["unit"].to_list()
    hours = (pl.col("energy_capacity_mwh") / pl.col("capacity_mw")).round(6)
    return [repr(row) for row in units.table.select("technology", "inflow_series", hours).rows()]


def merit_order(lower: Array, upper: Array, price: Array, demand: Array) -> Array:
    """The output that meets each MTU's demand at least cost, were there no grid."""
    order = np.argsort(price, axis=1, kind="stable")
    room = np.take_along_axis(upper - lower, order, axis=1)
    open_mw = (demand - lower.sum(axis=1))[:, None] - (np.cumsum(room, axis=1) - room)
    taken = np.empty_like(room)
    np.put_along_axis(taken, order, np.clip(open_mw, 0.0, room), axis=1)
    return lower + taken


def _uniform(stream: np.ndarray, counter: np.ndarray) -> Array:
    """The counter-th draw of each stream, by SplitMix64: the same on every platform."""
    state = stream + counter * np.uint64(0x9E3779B97F4A7C15)
    state = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    state = (state ^ (state >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return ((state ^ (state >> np.uint64(31))) >> np.uint64(11)) / float(2**53)
