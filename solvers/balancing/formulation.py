"""The allocation of a day as a mixed-integer programme (Nordic Art. 8). Costs are per hour."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from solvers.arrays import Array, Index, Mask
from solvers.balancing.auction import Auction, optional
from solvers.balancing.coupling import Coupling, Scope, add_coupling
from solvers.balancing.reserves import ReserveColumns, add_reserves
from solvers.lexicographic import Problem, Ranks
from solvers.lp import Program


@dataclass(frozen=True)
class Formulation:
    """The columns are each lot's accepted share, each route's exchange, each need's shortfall,
    each border's rise in its limit and each area's missed minimum."""

    problem: Problem
    is_integer: Mask
    ranks: Ranks
    share: Index
    exchange: Index
    shortfall: Index
    rise: Index
    missed: Index
    demand_rows: Index
    coupling: Coupling
    reserves: ReserveColumns


def formulate(auction: Auction, scope: Scope) -> Formulation:
    """First the least unmet demand, then the least rise in limits, then the least cost."""
    program, lots, offers, borders = Program(), auction.lots, auction.offers, auction.borders
    share = program.add_columns(0.0, 0.0, (lots["volume_mw"] > 0).to_numpy())
    least, most = (optional(auction.routes, "fixed_mw", free) for free in (0.0, np.inf))
    most = np.minimum(most, optional(auction.routes, "cap_mw", np.inf))
    exchange = program.add_columns(0.0, least, most)
    shortfall = program.add_columns(0.0, 0.0, auction.needs["demand_mw"].to_numpy())
    room = borders["highest_limit_mw"] - borders["limit_mw"]
    rise = program.add_columns(0.0, 0.0, room.fill_null(0.0).to_numpy())
    missed = program.add_columns(0.0, 0.0, auction.areas["min_mw"].fill_null(0.0).to_numpy())

    taken, volume = share[offers["lot"].to_numpy()], offers["volume_mw"].to_numpy()
    demand_rows = _meet_demand(program, auction, taken, exchange, shortfall)
    _limit_borders(program, auction, scope, exchange, rise)
    coupling = add_coupling(program, auction, scope, exchange)
    rise = np.r_[rise, coupling.rise]
    _limit_areas(program, auction, taken, missed)
    reserves = add_reserves(program, auction, taken, exchange, demand_rows)
    shares = np.r_[share, coupling.shares]
    lots, members = _with_orders(lots, offers, coupling.links)
    chosen, is_whole = _choose_lots(program, lots, shares)
    _exclude(program, members, chosen)
    _link(program, members, shares)

    def objective(columns: Index, weights: Array | float = 1.0) -> Array:
        return np.bincount(columns, np.broadcast_to(weights, columns.shape), program.width) + 0.0

    cost = objective(taken, volume * offers["price_eur_per_mw_h"].to_numpy())
    stillness = []
    if market := coupling.market:
        cost = cost + objective(market.moves, market.steps["cost"].to_numpy())
        stillness = [objective(np.r_[market.moves, market.flow])]
    # Equal bids rank by name. Only their order within an MTU counts.
    rank = offers.select(pl.col("bid").rank("dense").over("mtu_start_utc")).to_series().to_numpy()
    ranks = Ranks(
        before=[objective(shortfall), objective(missed), objective(rise)],
        cost=cost + objective(exchange, auction.charge_eur_per_mw_h),
        ties=[  # Art. 8(6), then no more than is needed.
            objective(exchange),
            *([objective(reserves.columns)] if len(reserves.columns) else []),
            objective(taken, volume * (1.0 + rank / (rank.max(initial=0) + 1.0))),
            *stillness,
        ],
    )
    is_integer = objective(chosen[is_whole]) > 0
    columns = share, exchange, shortfall, rise, missed, demand_rows
    return Formulation(Problem.of(program), is_integer, ranks, *columns, coupling, reserves)


def _meet_demand(
    program: Program, auction: Auction, taken: Index, exchange: Index, shortfall: Index
) -> Index:
    """procured + imports - exports + shortfall >= demand (Art. 7(3))."""
    offers, routes = auction.offers, auction.routes
    terms = [
        (offers["need"].to_numpy(), taken, offers["volume_mw"].to_numpy()),
        (routes["receiver"].to_numpy(), exchange, np.ones(1)),
        (routes["provider"].to_numpy(), exchange, -np.ones(1)),
        (np.arange(len(shortfall)), shortfall, np.ones(1)),
    ]
    return program.add_sums(auction.needs["demand_mw"].to_numpy(), terms, np.inf)


def _limit_borders(
    program: Program, auction: Auction, scope: Scope, exchange: Index, rise: Index
) -> None:
    """The sum over products and directions <= limit + rise, with no netting (Art. 5(1), 8(7)).

    Inside a flow-based domain the CNECs limit instead, but for capacity set aside by border.
    """
    terms = [(auction.routes["border"].to_numpy(), exchange, 1.0), (np.arange(len(rise)), rise, -1)]
    is_lifted = scope.domain.is_inside & (not auction.is_set_aside)
    limit = np.where(is_lifted, np.inf, auction.borders["limit_mw"].to_numpy())
    program.add_sums(-np.inf, terms, limit)


def _limit_areas(program: Program, auction: Auction, taken: Index, missed: Index) -> None:
    """minimum <= procured in the set + what is missed <= maximum (Art. 5(2))."""
    areas = auction.areas
    members = areas.with_row_index("area").explode("needs", empty_as_null=False)
    within = members.select("area", need="needs").join(
        auction.offers.with_row_index("offer"), on="need", maintain_order="left_right"
    )
    terms = [
        (
            within["area"].to_numpy(),
            taken[within["offer"].to_numpy()],
            within["volume_mw"].to_numpy(),
        ),
        (np.arange(len(missed)), missed, np.ones(1)),
    ]
    lower, upper = areas["min_mw"].fill_null(-np.inf), areas["max_mw"].fill_null(np.inf)
    program.add_sums(lower.to_numpy(), terms, upper.to_numpy())


def _with_orders(
    lots: pl.DataFrame, offers: pl.DataFrame, links: pl.DataFrame
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The lots and the offers, followed by the linked orders as divisible lots of one MTU."""
    if links.is_empty():
        return lots, offers
    links = links.with_columns(
        lot=len(lots) + pl.int_range(pl.len()), min_volume_mw=0.0, is_block=False
    )
    lots, offers = (pl.concat([own, links], how="diagonal_relaxed") for own in (lots, offers))
    return lots, offers


def _choose_lots(program: Program, lots: pl.DataFrame, share: Index) -> tuple[Index, Mask]:
    """minimum share x chosen <= share <= chosen. An indivisible lot's share is its choice."""
    volume, minimum = lots["volume_mw"].to_numpy(), lots["min_volume_mw"].to_numpy()
    is_whole = (minimum > 0) | lots["exclusive_group"].is_not_null().to_numpy()
    partial = np.flatnonzero(is_whole & (minimum < volume))
    chosen = share.copy()
    chosen[partial] = program.add_columns(np.zeros(len(partial)), 0.0, 1.0)
    program.add_rows(-np.inf, [(share[partial], 1.0), (chosen[partial], -1.0)], 0.0)
    least = minimum[partial] / volume[partial]
    program.add_rows(0.0, [(share[partial], 1.0), (chosen[partial], -least)], np.inf)
    return chosen, is_whole


def _exclude(program: Program, offers: pl.DataFrame, chosen: Index) -> None:
    """Of a group, at most one bid in an MTU, and at most one block in the day."""
    grouped = offers.drop_nulls("exclusive_group")
    blocks = grouped.filter("is_block").unique("lot", maintain_order=True)
    for members, key in ((grouped, ["mtu_start_utc"]), (blocks, [])):
        row = members.select(pl.struct("exclusive_group", *key).rank("dense") - 1).to_series()
        terms = [(row.to_numpy(), chosen[members["lot"].to_numpy()], 1.0)]
        program.add_sums(-np.inf, terms, np.ones(row.n_unique()))


def _link(program: Program, offers: pl.DataFrame, share: Index) -> None:
    """Linked bids take equal shares, and a child's share <= its parent's."""
    linked = offers.drop_nulls("linked_group").select(
        "lot", other=pl.col("lot").min().over("linked_group", "mtu_start_utc")
    )
    parents = offers.select("mtu_start_utc", parent_bid="bid", other="lot")
    children = offers.drop_nulls("parent_bid").join(
        parents, on=["mtu_start_utc", "parent_bid"], how="left"
    )
    # In an MTU without its parent, a child cannot be taken.
    orphans = children.filter(pl.col("other").is_null())["lot"].unique().sort()
    program.set_bounds(share[orphans.to_numpy()], 0.0, 0.0)
    for pairs, lower in ((linked, 0.0), (children, -np.inf)):
        pairs = pairs.select("lot", "other").filter(pl.col("lot") != pl.col("other"))
        own, other = (share[s.to_numpy()] for s in pairs.unique().sort("lot", "other"))
        program.add_rows(lower, [(own, 1.0), (other, -1.0)], 0.0)
