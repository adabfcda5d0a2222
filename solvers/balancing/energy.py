"""A simplified day-ahead coupling: divisible orders, over NTCs and a flow-based domain."""

from dataclasses import dataclass

import numpy as np
import polars as pl
from scipy import sparse

from solvers.arrays import Array, Index, Mask
from solvers.balancing.auction import Auction, Award, EnergyClearing, optional, rounded
from solvers.balancing.duals import lowest_duals
from solvers.balancing.flow_based import Domain
from solvers.balancing.mtus import START
from solvers.balancing.order_book import NODE, TAIL, Book
from solvers.errors import RefusedError, SolveError
from solvers.lexicographic import Problem, minimise_in_turn
from solvers.lp import Program


@dataclass(frozen=True)
class Market:
    """The day-ahead market in a programme. Its columns are the `moves` along `steps`, the `flow` on
    each `ntc` border and the `position` of each hub. `ram_rows` belong to the `watched` CNECs."""

    book: Book
    domain: Domain
    base_mw: Array
    steps: pl.DataFrame
    moves: Index
    ntc: Index
    flow: Index
    position: Index
    watched: Index
    balance_rows: Index
    capacity_rows: Index
    ram_rows: Index

    def accepted_mw(self, values: Array) -> Array:
        order, sign = self.steps["order"].to_numpy(), self.book.orders["sign"].to_numpy()
        moved = values[self.moves] * self.steps["way"].to_numpy()
        own = order != TAIL
        return self.base_mw + sign * np.bincount(order[own], moved[own], len(sign))

    def cnec_flow_mw(self, values: Array) -> Array:
        return self.domain.ptdf @ values[self.position]

    def shadow_prices(self, duals: Array) -> tuple[Array, Array]:
        """By border and by CNEC."""
        cnecs, borders = self.domain.burden.shape
        return (
            np.bincount(self.ntc, -duals[self.capacity_rows], borders) + 0.0,
            np.bincount(self.watched, -duals[self.ram_rows], cnecs) + 0.0,
        )

    def clearing(self, values: Array, duals: Array, hours: float) -> EnergyClearing:
        book, accepted, price = self.book, self.accepted_mw(values), duals[self.balance_rows]
        sign, asked = book.orders["sign"].to_numpy(), book.orders["price_eur_per_mwh"].to_numpy()
        surplus = sign * (price[book.orders["node"].to_numpy()] - asked) * accepted * hours
        welfare = book.by_node(-sign * asked * accepted * hours)
        zones = book.nodes.select(NODE).with_columns(
            price_eur_per_mwh=rounded(price),
            net_position_mw=rounded(book.by_node(sign * accepted)),
            consumer_surplus_eur=rounded(book.by_node(surplus * (sign < 0))),
            producer_surplus_eur=rounded(book.by_node(surplus * (sign > 0))),
            welfare_eur=rounded(welfare),
        )
        border_price, cnec_price = self.shadow_prices(duals)
        flow = np.full(len(border_price), np.nan)
        flow[self.ntc] = values[self.flow]
        is_cleared = abs(self.domain.ptdf) @ (book.node_of(self.domain.hubs) < 0) == 0
        return EnergyClearing(
            zones,
            rounded(accepted),
            rounded(flow),
            rounded(np.where(np.isnan(flow), np.nan, border_price)),
            rounded(np.where(is_cleared, self.cnec_flow_mw(values), np.nan)),
            rounded(np.where(is_cleared, cnec_price, np.nan)),
            float(welfare.sum()),
        )


def add_market(
    program: Program,
    auction: Auction,
    book: Book,
    domain: Domain,
    base_mw: Array,
    steps: pl.DataFrame,
    reserved: Index,
    is_watched: Mask,
) -> Market:
    """sold - bought = exports - imports; flow + reserved <= NTC; PTDF x net positions + the burden
    of what is reserved <= RAM. `reserved` has a column for each border."""
    borders, hub = auction.borders, book.node_of(domain.hubs)
    source, sink = (book.node_of(borders, end) for end in ("from_zone", "to_zone"))
    ntc, open_hubs = np.flatnonzero(~domain.is_inside & (source >= 0)), np.flatnonzero(hub >= 0)
    moves = program.add_columns(0.0, 0.0, steps["mw"].to_numpy())
    flow = program.add_columns(np.zeros(len(ntc)), 0.0, np.inf)
    free = np.where(hub >= 0, np.inf, 0.0)
    position = program.add_columns(0.0, -free, free)

    rest = -book.by_node(book.orders["sign"].to_numpy() * base_mw)
    terms = [
        (steps["node"].to_numpy(), moves, steps["way"].to_numpy()),
        (source[ntc], flow, -np.ones(1)),
        (sink[ntc], flow, np.ones(1)),
        (hub[open_hubs], position[open_hubs], -np.ones(1)),
    ]
    balance_rows = program.add_sums(rest, terms, rest)
    mtus, mtu = np.unique(domain.hubs[START].to_numpy(), return_inverse=True)
    program.add_sums(np.zeros(len(mtus)), [(mtu, position, 1.0)], 0.0)

    capacity = np.maximum(borders["capacity_mw"].to_numpy()[ntc], 0.0)
    capacity_rows = program.add_rows(-np.inf, [(flow, 1.0), (reserved[ntc], 1.0)], capacity)
    watched = np.flatnonzero(is_watched & (abs(domain.ptdf) @ (hub < 0) == 0))
    loads = [entries(domain.ptdf[watched], position), entries(domain.burden[watched], reserved)]
    ram_rows = program.add_sums(-np.inf, loads, optional(auction.cnecs, "ram_mw", np.nan)[watched])
    columns, rows = (moves, ntc, flow, position, watched), (balance_rows, capacity_rows, ram_rows)
    return Market(book, domain, base_mw, steps, *columns, *rows)


def entries(matrix: sparse.csr_array, columns: Index) -> tuple[Index, Index, Array]:
    """A matrix over these columns, as a term of `Program.add_sums`."""
    found = matrix.tocoo()
    return found.row, columns[found.col], found.data


def dispatch(
    auction: Auction, book: Book, domain: Domain, open_mw: Array, reserved_mw: Array
) -> tuple[Market, Problem, Array, Array]:
    """The most welfare, then the least flow. Returns the programme, its costs and its solution."""
    program, none = Program(), np.zeros(len(open_mw))
    reserved = program.add_columns(0.0, reserved_mw, reserved_mw)
    steps = book.steps(none, open_mw, none > 0)
    everything = np.ones(len(auction.cnecs), bool)
    market = add_market(program, auction, book, domain, none, steps, reserved, everything)
    cost, flows = np.zeros((2, program.width))
    cost[market.moves], flows[market.flow] = steps["cost"].to_numpy(), 1.0
    problem = Problem.of(program)
    try:
        return market, problem, cost, minimise_in_turn(problem, [cost, flows])
    except SolveError as error:
        if (optional(auction.cnecs, "ram_mw", 0.0) >= domain.burden @ reserved_mw).all():
            raise
        raise RefusedError(
            "No dispatch of the energy orders fits the flow-based domain. Check the CNECs whose "
            "RAM is negative."
        ) from error


def clear_energy(auction: Auction, award: Award | None = None) -> EnergyClearing:
    """Clear `auction.orders` on the capacity that the award leaves; with none, on all of it.

    The award must come from an auction with the same offers and routes; its orders may have been
    others, or none. An order that an accepted bid excludes stays out, and a child takes at most
    its parent's share. With no award, links are not looked at.
    """
    if auction.orders.is_empty():
        raise RefusedError("There are no energy orders to clear. Supply the day's order books.")
    domain = Domain.of(auction)
    book = Book.of(auction, domain)
    open_mw = book.orders["volume_mw"].to_numpy()
    reserved_mw: Array = np.zeros(len(auction.borders))
    if award is not None:
        open_mw = open_mw * _open_shares(auction, book, award)
        reserved_mw = auction.by_border(award.exchanged_mw)
        # An award is rounded, which must not take it past a border's capacity.
        most = np.where(domain.is_inside, np.inf, optional(auction.borders, "capacity_mw", np.inf))
        reserved_mw = np.where(np.isclose(reserved_mw, most, 0.0, 1e-5), most, reserved_mw)
    market, problem, cost, values = dispatch(auction, book, domain, open_mw, reserved_mw)
    shadows = np.r_[market.capacity_rows, market.ram_rows]
    duals = lowest_duals(problem, cost, values, shadows[:0], shadows, market.balance_rows)
    return market.clearing(values, duals, auction.hours)


def _open_shares(auction: Auction, book: Book, award: Award) -> Array:
    """Of a group in which no bid is accepted, the award's own order stays; failing that, the first
    in merit order."""
    taken = auction.offers.with_columns(taken=award.accepted_mw).filter(pl.col("taken") > 0)
    parents = taken.select(START, parent_bid="bid", share=pl.col("taken") / pl.col("volume_mw"))
    groups = taken.select(START, "exclusive_group", is_excluded=True).unique()
    own = award.energy is not None and award.energy.accepted_mw.shape == (len(book.orders),)
    cleared = award.energy.accepted_mw if own and award.energy else np.zeros(len(book.orders))
    merit = pl.struct(-pl.col("cleared"), pl.col("sign") * pl.col("price_eur_per_mwh"), "order_id")
    is_second = pl.col("exclusive_group").is_not_null() & (
        merit.rank("ordinal").over(START, "exclusive_group") > 1
    )
    share = (
        pl.when(pl.col("is_excluded").is_not_null() | is_second)
        .then(0.0)
        .when(pl.col("parent_bid").is_not_null())
        .then(pl.col("share").fill_null(0.0))
        .otherwise(1.0)
    )
    return (
        book.orders.with_columns(cleared=cleared)
        .join(parents, on=[START, "parent_bid"], how="left", maintain_order="left")
        .join(groups, on=[START, "exclusive_group"], how="left", maintain_order="left")
        .select(share)
        .to_series()
        .to_numpy()
    )
