"""One region's day in the allocation function: reserves with energy, and then their activation."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from solvers.arrays import Array, Index, totals
from solvers.balancing.allocation import allocate
from solvers.balancing.assembly import assemble
from solvers.balancing.auction import Auction
from solvers.balancing.energy import clear_energy
from solvers.balancing.mtus import START
from solvers.notes import Notes
from solvers.review.balancing_welfare.offers import WAYS, Orders, Steps
from solvers.review.balancing_welfare.region import Region, names


@dataclass(frozen=True)
class Procurement:
    """`held_mw` is by direction, MTU and step. `region` has the margins that energy then leaves."""

    held_mw: list[Array]
    missing_mw: Array
    energy_cost_eur: Array
    region: Region
    auction: Auction


def procure(
    region: Region, part: Index, bids: list[Steps], need_mw: Array, orders: Orders
) -> Procurement:
    """Co-optimise (BZR Art. 15(15)(a)(ii)(2)). `need_mw` is direction x MTU x part."""
    hours, need_mw = len(region.times), need_mw[:, :, region.parts]
    demand = pl.concat(
        _places(region).with_columns(direction=pl.lit(way), demand_mw=need.ravel())
        for way, need in zip(WAYS, need_mw, strict=True)
    ).with_columns(product=pl.lit("FRR"))
    offers = [_bid_table(region, part, bids[way], way, need_mw[way].sum(axis=1)) for way in (0, 1)]
    auction = assemble(60, demand, pl.concat(offers), region.border_table(), (), Notes())
    auction = replace(auction, orders=_order_table(region, orders))
    watched = region.tightest(np.ones(region.ram_mw.shape, bool))
    while True:
        award = allocate(region.limiting(auction, watched), 0.0)
        assert award.energy is not None
        moved = _by_order(auction, orders, award.energy.accepted_mw)
        position = _positions(region, orders, moved)
        reserved = auction.by_border(award.exchanged_mw).reshape(hours, len(region.borders))
        if not (more := region.overloaded(position, reserved) & ~watched).any():
            break
        watched |= region.tightest(more)
    taken = auction.offers.with_columns(taken=award.accepted_mw).drop_nulls("step")
    held = [np.zeros_like(steps.mw) for steps in bids]
    for way, mw in zip(WAYS, held, strict=True):
        hour, step, accepted = taken.filter(direction=way)["hour", "step", "taken"]
        mw[hour.to_numpy(), step.to_numpy()] = accepted.to_numpy()
    missing = award.shortfall_mw.reshape(hours, -1).sum(axis=1)
    cost = (moved * orders.price_eur_per_mwh).sum(axis=1)
    return Procurement(held, missing, cost, region.after(position), auction)


def activate(procured: Procurement, orders: Orders) -> Array:
    """The change of output by order, at least cost within the margins that are left."""
    region = procured.region
    auction = replace(procured.auction, orders=_order_table(region, orders))
    watched = region.tightest(np.ones(region.ram_mw.shape, bool))
    unreserved = np.zeros((len(region.times), len(region.borders)))
    while True:
        cleared = clear_energy(region.limiting(auction, watched))
        moved = _by_order(auction, orders, cleared.accepted_mw)
        more = region.overloaded(_positions(region, orders, moved), unreserved) & ~watched
        if not more.any():
            return moved
        watched |= region.tightest(more)


def _places(region: Region) -> pl.DataFrame:
    zone = names(np.tile(region.parts, len(region.times)))
    return pl.DataFrame({START: region.times.repeat(len(region.parts)), "zone": zone})


def _bid_table(region: Region, part: Index, steps: Steps, way: int, most_mw: Array) -> pl.DataFrame:
    """No zone can sell more than the region needs. One with nothing to sell bids 0 MW."""
    of_step = part[steps.node]
    mw = np.sum([steps.cheapest_mw(of_step == own, most_mw) for own in region.parts], axis=0)
    hour, step = np.nonzero(mw > 1e-6)
    bids = pl.DataFrame(
        {
            START: region.times[hour],
            "zone": names(of_step[step]),
            "bid": names(steps.rank[hour, step]),
            "volume_mw": mw[hour, step],
            "price_eur_per_mw_h": steps.price_eur_per_mw_h[hour, step],
            "hour": hour,
            "step": step,
        }
    )
    nothing = _places(region).with_columns(
        bid="none " + pl.col("zone"), volume_mw=0.0, price_eur_per_mw_h=0.0
    )
    links = ("exclusive_group", "linked_group", "parent_bid")
    return pl.concat([bids, nothing], how="diagonal").with_columns(
        **dict.fromkeys(links, pl.lit(None, pl.String)),
        bid=WAYS[way] + pl.col("bid"),
        bid_start_utc=START,
        product=pl.lit("FRR"),
        direction=pl.lit(WAYS[way]),
        min_volume_mw=0.0,
        is_block=False,
    )


def _order_table(region: Region, orders: Orders) -> pl.DataFrame:
    hour, order = np.nonzero((orders.mw > 1e-6) & np.isin(orders.part, region.parts))
    table = pl.DataFrame(
        {
            START: region.times[hour],
            "zone": names(orders.part[order]),
            "order_id": names(order),
            "side": pl.Series(["buy", "sell"]).gather((orders.sign[order] > 0).astype(np.int64)),
            "volume_mw": orders.mw[hour, order],
            "price_eur_per_mwh": orders.price_eur_per_mwh[hour, order],
            "hour": hour,
            "column": order,
        }
    )
    nothing = _places(region).with_columns(
        order_id=pl.lit("none"), side=pl.lit("sell"), volume_mw=0.0, price_eur_per_mwh=0.0
    )
    return pl.concat([table, nothing], how="diagonal")


def _by_order(auction: Auction, orders: Orders, accepted_mw: Array) -> Array:
    taken = auction.orders.with_columns(taken=accepted_mw).drop_nulls("column")
    moved = np.zeros_like(orders.mw)
    moved[taken["hour"].to_numpy(), taken["column"].to_numpy()] = taken["taken"].to_numpy()
    return moved * orders.sign


def _positions(region: Region, orders: Orders, moved_mw: Array) -> Array:
    parts = max(orders.part.max(initial=0), region.parts.max()) + 1
    return totals(moved_mw, orders.part, int(parts))[:, region.parts]
