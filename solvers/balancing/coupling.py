"""What ties an allocation to the day-ahead market and to a flow-based domain.

Only what can matter enters the programme: the orders near each zone's price, and the CNECs near a
limit. `Scope` says which, and is widened until a solution holds for all that was left out.
"""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from solvers.arrays import Array, Index, Mask
from solvers.balancing.auction import Auction, optional
from solvers.balancing.duals import TAKEN_MW
from solvers.balancing.energy import Market, add_market, dispatch, entries
from solvers.balancing.flow_based import Domain
from solvers.balancing.mtus import START
from solvers.balancing.order_book import TAIL, Book, within_reach
from solvers.lp import Program

_NONE = np.zeros(0, np.int64)
_NEAR = 0.8
"""The share of a limit from which a CNEC is worth a row, once the scope has to be widened."""


@dataclass(frozen=True)
class Scope:
    """`base_mw` is each order in a market with all the capacity, and `reach_mw` how far from that
    each node's orders have columns. The masks mark the CNECs whose limit, or RAM, has a row."""

    domain: Domain
    book: Book | None
    base_mw: Array
    reach_mw: Array
    is_limited: Mask
    is_watched: Mask

    @classmethod
    def of(cls, auction: Auction) -> "Scope":
        domain, limit = Domain.of(auction), optional(auction.cnecs, "limit_mw", np.nan)
        cnec, border, burden = entries(domain.burden, np.arange(len(auction.borders)))
        room = pl.DataFrame({"cnec": cnec, "border": border, "mw": limit[cnec] / burden})
        is_tightest = pl.col("mw").rank("ordinal").over("border") <= 2
        tightest = room.filter(is_tightest, pl.col("mw") <= _likely_mw(auction))["cnec"]
        is_limited = np.isin(np.arange(len(limit)), tightest.to_numpy())
        if not auction.has_orders:
            return cls(domain, None, np.zeros(0), np.zeros(0), is_limited, is_limited)
        book = Book.of(auction, domain)
        volume, none = book.orders["volume_mw"].to_numpy(), np.zeros(len(auction.borders))
        market, _, _, values = dispatch(auction, book, domain, volume, none)
        spare = optional(auction.cnecs, "ram_mw", np.nan) - market.cnec_flow_mw(values)
        reach = np.full(len(book.nodes), _likely_mw(auction))
        is_watched = spare <= np.minimum(2 * limit, _likely_mw(auction)) + TAKEN_MW
        return cls(domain, book, market.accepted_mw(values), reach, is_limited, is_watched)

    @property
    def is_whole(self) -> bool:
        return self.book is None and bool(self.is_limited.all())


@dataclass(frozen=True)
class Coupling:
    """`reserved` is the sum of exchanges on each border, and `rise` that of a `limited` CNEC's
    limit. `links` are the linked orders in the layout of offers, with `shares` for their lots."""

    scope: Scope
    reserved: Index
    limited: Index
    rise: Index
    limit_rows: Index
    market: Market | None
    links: pl.DataFrame
    shares: Index

    def widened(self, auction: Auction, values: Array) -> tuple[Scope, bool]:
        """The scope with whatever came near to mattering, and whether the solution needs it. A CNEC
        that is just full needs its row too, for its price."""
        scope, cnecs = self.scope, auction.cnecs
        if scope.is_whole:
            return scope, False
        burden, limit = scope.domain.burden @ values[self.reserved], optional(cnecs, "limit_mw", 0)
        is_short = (~scope.is_limited & (burden > np.maximum(limit - TAKEN_MW, TAKEN_MW))).any()
        wider = replace(scope, is_limited=scope.is_limited | (burden > _NEAR * limit))
        if market := self.market:
            spare = optional(cnecs, "ram_mw", np.nan) - market.cnec_flow_mw(values) - burden
            is_cleared = np.isin(cnecs[START], market.book.nodes[START]) if len(cnecs) else True
            node, moved = market.steps["node"].to_numpy(), values[market.moves]
            is_short |= (~scope.is_watched & is_cleared & (spare < TAKEN_MW)).any()
            in_tail = (market.steps["order"].to_numpy() == TAIL) & (moved > 1e-9)
            is_short |= in_tail.any()
            # A tail can be taken before a step of the same price, with little moved in all.
            at_least = scope.reach_mw * (
                1.0 + np.isin(np.arange(len(scope.reach_mw)), node[in_tail])
            )
            near_mw = np.minimum(limit, _likely_mw(auction) / 2)
            wider = replace(
                wider,
                is_watched=scope.is_watched | (spare <= near_mw + TAKEN_MW),
                reach_mw=np.maximum(at_least, 2 * np.bincount(node, moved, len(scope.reach_mw))),
            )
        return wider, bool(is_short)


def add_coupling(program: Program, auction: Auction, scope: Scope, exchange: Index) -> Coupling:
    """The burden on a CNEC <= its limit + rise; and the day-ahead market on what is left."""
    links = auction.offers.select(START, "bid", "exclusive_group", "parent_bid").clear()
    if scope.book is None and auction.cnecs.is_empty():
        return Coupling(scope, _NONE, _NONE, _NONE, _NONE, None, links, _NONE)
    count, limited = len(auction.borders), np.flatnonzero(scope.is_limited)
    reserved = program.add_columns(np.zeros(count), 0.0, _has_routes(auction))
    sums = [(auction.routes["border"].to_numpy(), exchange, 1.0), (np.arange(count), reserved, -1)]
    program.add_sums(np.zeros(count), sums, 0.0)

    limit, highest = (
        optional(auction.cnecs, name, np.nan)[limited] for name in ("limit_mw", "highest_limit_mw")
    )
    rise = program.add_columns(0.0, 0.0, highest - limit)
    burdens = entries(scope.domain.burden[limited], reserved)
    limit_rows = program.add_sums(-np.inf, [burdens, (np.arange(len(rise)), rise, -1.0)], limit)
    if (book := scope.book) is None:
        return Coupling(scope, reserved, limited, rise, limit_rows, None, links, _NONE)

    volume, is_linked = book.orders["volume_mw"].to_numpy(), book.orders["is_linked"].to_numpy()
    plain = within_reach(book.steps(scope.base_mw, volume, is_linked), scope.reach_mw)
    steps = pl.concat([book.steps(scope.base_mw, volume, ~is_linked), plain])
    market = add_market(
        program, auction, book, scope.domain, scope.base_mw, steps, reserved, scope.is_watched
    )
    links, shares = _order_shares(program, market)
    return Coupling(scope, reserved, limited, rise, limit_rows, market, links, shares)


def _likely_mw(auction: Auction) -> float:
    """A first guess at the most that balancing moves anywhere. A wrong one costs only time."""
    return 4 * float(optional(auction.needs, "demand_mw", 0).max(initial=1))


def _has_routes(auction: Auction) -> Array:
    """No bound where a border has routes, and 0 where it has none."""
    return np.where(auction.by_border(np.ones(len(auction.routes))) > 0, np.inf, 0.0)


def _order_shares(program: Program, market: Market) -> tuple[pl.DataFrame, Index]:
    """volume x share = the base + the moves, for each linked order."""
    linked = market.book.orders.with_row_index("order").filter("is_linked")
    linked = linked.sort("node", "order_id")
    shares = program.add_columns(0.0, 0.0, (linked["volume_mw"] > 0).to_numpy())
    own = linked.select(pl.col("order").cast(pl.Int64), "sign").with_row_index("row")
    steps = market.steps.with_columns(move=market.moves).join(own, on="order")
    terms = [
        (np.arange(len(shares)), shares, linked["volume_mw"].to_numpy()),
        (
            steps["row"].to_numpy(),
            steps["move"].to_numpy(),
            -(steps["way"] * steps["sign"]).to_numpy(),
        ),
    ]
    base = market.base_mw[linked["order"].to_numpy()]
    program.add_sums(base, terms, base)
    return linked.select(START, "volume_mw", "exclusive_group", "parent_bid"), shares
