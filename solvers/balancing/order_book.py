"""Day-ahead orders as steps by which each zone can move away from a dispatch."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from solvers.arrays import Array, Index, Mask
from solvers.balancing.auction import Auction
from solvers.balancing.flow_based import Domain
from solvers.balancing.mtus import START
from solvers.errors import RefusedError

NODE = [START, "zone"]
LINKS = ("exclusive_group", "parent_bid")
TAIL = -1
"""In place of an order, for the step that stands for all orders out of reach."""


@dataclass(frozen=True)
class Book:
    """`nodes` are the MTUs and zones. `orders` keep the auction's order, with their `node`, their
    `sign` (1 sells, -1 buys) and `is_linked`."""

    nodes: pl.DataFrame
    orders: pl.DataFrame

    @classmethod
    def of(cls, auction: Auction, domain: Domain) -> "Book":
        orders = auction.orders
        orders = orders.with_columns(
            pl.col("volume_mw", "price_eur_per_mwh").cast(pl.Float64),
            *(
                (pl.col(name) if name in orders.columns else pl.lit(None, pl.String))
                .cast(pl.String)
                .alias(name)
                for name in LINKS
            ),
        )
        nodes = orders.select(NODE).unique().sort(NODE).with_row_index("node")
        _require_orders(auction, domain, nodes)
        orders = orders.join(nodes, on=NODE, maintain_order="left").with_columns(
            sign=pl.col("side").replace_strict({"sell": 1.0, "buy": -1.0}),
            is_linked=pl.any_horizontal(pl.col(LINKS).is_not_null()),
        )
        return cls(nodes, orders)

    def node_of(self, table: pl.DataFrame, zone: str = "zone") -> Index:
        """The node of each row, or -1 in an MTU that has no orders."""
        keys = table.select(START, zone=zone)
        found = keys.join(self.nodes, on=NODE, how="left", maintain_order="left")
        return found["node"].cast(pl.Int64).fill_null(-1).to_numpy()

    def by_node(self, by_order: Array) -> Array:
        return np.bincount(self.orders["node"].to_numpy(), by_order, len(self.nodes)) + 0.0

    def steps(self, base_mw: Array, open_mw: Array, is_left_out: Mask) -> pl.DataFrame:
        """In merit order, how each `order` can raise (`way` 1) or lower (-1) its node's net
        position from `base_mw`, staying between 0 and `open_mw`."""
        orders = (
            self.orders.select("node", "sign", "order_id", price="price_eur_per_mwh")
            .with_columns(order=pl.int_range(pl.len()), more=open_mw - base_mw, less=base_mw)
            .filter(~is_left_out)
        )
        sign, ways = pl.col("sign"), []
        for room, way in (("more", sign), ("less", -sign)):
            step = {"way": way, "mw": pl.col(room), "cost": way * pl.col("price")}
            ways.append(orders.select("node", "order", "order_id", **step))
        steps = pl.concat(ways).filter(pl.col("mw") > 1e-9)
        return steps.sort("node", "way", "cost", "order_id").drop("order_id")


def within_reach(steps: pl.DataFrame, reach_mw: Array) -> pl.DataFrame:
    """The steps beyond a node's reach become one tail, at the best of their prices. That flatters
    them, so a solution that uses no tail is also the best one for the whole book."""
    before = (pl.col("mw").cum_sum() - pl.col("mw")).over("node", "way")
    is_near = steps.select(before).to_series().to_numpy() < reach_mw[steps["node"].to_numpy()]
    tails = (
        steps.filter(~is_near)
        .group_by("node", "way", maintain_order=True)
        .agg(pl.sum("mw"), pl.min("cost"))
        .with_columns(order=pl.lit(TAIL, pl.Int64))
    )
    return pl.concat([steps.filter(is_near), tails.select(steps.columns)])


def _require_orders(auction: Auction, domain: Domain, nodes: pl.DataFrame) -> None:
    mtus = pl.concat([nodes.select(START), auction.routes.select(START)]).unique()
    ends = [auction.borders.select(START, zone=end) for end in ("from_zone", "to_zone")]
    needed = pl.concat([*ends, domain.hubs]).unique().join(mtus, on=START)
    if len(missing := needed.join(nodes, on=NODE, how="anti")):
        raise RefusedError(
            f"There are no energy orders for {', '.join(sorted(set(missing['zone'])))} in "
            f"{missing[START].n_unique()} of the MTUs, the first at "
            f"{missing.sort(START)[START][0]:%Y-%m-%d %H:%M} UTC. Supply the order books, with an "
            "order of 0 MW where a zone does not trade."
        )
    unknown = auction.borders.filter(pl.col("capacity_mw").is_null() & ~pl.Series(domain.is_inside))
    if len(unknown := unknown.join(mtus, on=START, maintain_order="left")):
        start, source, sink = unknown.select(START, "from_zone", "to_zone").row(0)
        raise RefusedError(
            f"There is no capacity for {source} to {sink} at {start:%Y-%m-%d %H:%M} UTC. "
            "Supply it, with 0 where the border is out of service."
        )
