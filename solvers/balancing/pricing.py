"""Cross-zonal marginal prices of balancing capacity (Nordic Art. 3(6), 10)."""

from dataclasses import dataclass

import numpy as np
import polars as pl
from scipy import sparse
from scipy.sparse import csgraph

from solvers.arrays import Array, Index, Mask
from solvers.balancing.auction import Auction, optional
from solvers.balancing.duals import TAKEN_MW, lowest_duals
from solvers.balancing.energy import entries
from solvers.balancing.formulation import Formulation
from solvers.lexicographic import Problem, minimise_in_turn
from solvers.lp import Program


@dataclass(frozen=True)
class Prices:
    """Of balancing capacity, of the capacity for it on a route and on a CNEC, and of every row."""

    by_need: Array
    by_route: Array
    by_cnec: Array
    duals: Array


def prices_of(auction: Auction, model: Formulation, values: Array) -> Prices:
    """The lowest prices that support the selection, raised until no accepted bid loses money."""
    offers, routes, domain = auction.offers, auction.routes, model.coupling.scope.domain
    border, provider, receiver = (routes[c].to_numpy() for c in ("border", "provider", "receiver"))
    accepted_mw = values[model.share][offers["lot"].to_numpy()] * offers["volume_mw"].to_numpy()
    accepted = offers.filter(accepted_mw > TAKEN_MW)
    duals = _supporting_prices(auction, model, values)
    by_border, by_cnec = _shadow_prices(model, duals)
    worth = auction.charge_eur_per_mw_h + (by_border + domain.burden.T @ by_cnec)[border]

    floor = duals[model.demand_rows]
    single = accepted.filter(~pl.col("is_block"))
    np.maximum.at(floor, single["need"].to_numpy(), single["price_eur_per_mw_h"].to_numpy())
    program = Program()
    price = program.add_columns(0.0, floor, np.inf)
    # Only a CNEC that is at its limit for balancing can take up a rise in prices.
    used_mw = auction.by_border(values[model.exchange])
    is_full = domain.burden @ used_mw > optional(auction.cnecs, "limit_mw", np.nan) - TAKEN_MW
    extra = program.add_columns(0.0, 0.0, np.where(is_full, np.inf, 0.0))
    is_spare = auction.is_set_aside & (used_mw < auction.borders["limit_mw"].to_numpy() - TAKEN_MW)
    # Nothing is paid for shared reserve, so it ties no two prices.
    is_used = values[model.exchange] - model.reserves.shared_mw(auction, values) > TAKEN_MW
    lower, upper = _differences(
        routes.filter(is_used),
        duals[model.demand_rows],
        worth[is_used],
        np.where(auction.is_set_aside, is_spare, domain.is_inside)[border[is_used]],
    )
    rows = np.arange(is_used.sum())
    spread = [(rows, price[receiver[is_used]], 1.0), (rows, price[provider[is_used]], -1.0)]
    burdens = entries(-sparse.csr_array(domain.burden.T)[border[is_used]], extra)
    program.add_sums(lower, [*spread, burdens], upper)
    raised = _raised(program, price, extra, floor, accepted.filter("is_block"))

    is_priced = np.zeros(len(price), bool)
    is_priced[np.r_[accepted["need"].to_numpy(), provider[is_used], receiver[is_used]]] = True
    by_need = np.where(is_priced, raised[price], np.nan)
    by_route = np.select(
        [is_spare[border] & ~is_used, domain.is_inside[border] & (not auction.is_set_aside)],
        [0.0, worth + (domain.burden.T @ raised[extra])[border]],
        by_need[receiver] - by_need[provider],
    )
    return Prices(by_need, by_route, by_cnec + raised[extra], duals)


def _supporting_prices(auction: Auction, model: Formulation, values: Array) -> Array:
    """The lowest duals, once all that is not a free choice of a divisible bid or order is fixed.

    A shortfall is among what is fixed, so it sets no price.
    """
    coupling = model.coupling
    parents = pl.concat([auction.offers["parent_bid"], coupling.links["parent_bid"]])
    tied = auction.offers.filter(
        pl.col("is_block")
        | pl.col("linked_group").is_not_null()
        | pl.col("parent_bid").is_not_null()
        | pl.col("bid").is_in(parents.drop_nulls().implode())
    )
    is_fixed = model.is_integer.copy()
    is_fixed[np.r_[model.share[tied["lot"].to_numpy()], model.shortfall, model.rise]] = True
    is_fixed[model.missed] = True
    limits, balances = coupling.limit_rows, coupling.limit_rows[:0]
    if market := coupling.market:
        limits, balances = np.r_[limits, market.capacity_rows, market.ram_rows], market.balance_rows
    problem = model.problem.fixed(is_fixed, values)
    return lowest_duals(problem, model.ranks.cost, values, model.demand_rows, limits, balances)


def _shadow_prices(model: Formulation, duals: Array) -> tuple[Array, Array]:
    """What a MW is worth to the orders on each border, and to orders and bids on each CNEC."""
    coupling = model.coupling
    cnecs, borders = coupling.scope.domain.burden.shape
    by_border, by_cnec = np.zeros(borders), np.zeros(cnecs)
    if coupling.market:
        by_border, by_cnec = coupling.market.shadow_prices(duals)
    return by_border, by_cnec - np.bincount(coupling.limited, duals[coupling.limit_rows], cnecs)


def _differences(
    used: pl.DataFrame, supporting: Array, worth: Array, is_exact: Mask
) -> tuple[Array, Array]:
    """Bounds on the receiver's price less the provider's: at least what the capacity is worth, and
    no more where it `is_exact`, unless another limit parts the two prices.

    Around a loop, as when two zones share with each other, not every difference can be positive.
    There the supporting prices say how low one may be.
    """
    provider, receiver = used["provider"].to_numpy(), used["receiver"].to_numpy()
    found = supporting[receiver] - supporting[provider]
    is_exact = is_exact & np.isclose(found, worth, rtol=0.0, atol=1e-6)
    ends = np.r_[provider, receiver[is_exact]], np.r_[receiver, provider[is_exact]]
    graph = sparse.csr_array((np.ones(len(ends[0])), ends), shape=(len(supporting),) * 2)
    loop = csgraph.connected_components(graph, connection="strong")[1]
    lower = np.where(loop[provider] == loop[receiver], np.minimum(worth, found), worth)
    return lower, np.where(is_exact, found, np.inf)


def _raised(
    program: Program, price: Index, extra: Index, floor: Array, blocks: pl.DataFrame
) -> Array:
    """The programme's lowest prices at which each block breaks even over its period. A block lifts
    its cheapest MTUs first."""
    block = np.unique(blocks["lot"].to_numpy(), return_inverse=True)[1]
    need, asked = blocks["need"].to_numpy(), blocks["price_eur_per_mw_h"].to_numpy()
    program.add_sums(np.bincount(block, asked), [(block, price[need], 1.0)], np.inf)
    above = program.add_columns(np.zeros(len(need)), 0.0, np.inf)
    program.add_rows(-np.inf, [(price[need], 1.0), (above, -1.0)], asked)
    level = program.add_columns(np.zeros(len(np.unique(block))), 0.0, np.inf)
    low = floor[need] < _even_levels(block, floor[need], asked)[block]
    program.add_rows(-np.inf, [(price[need[low]], 1.0), (level[block[low]], -1.0)], 0.0)

    # No spike above a block's own price; then the lowest prices; then the most even ones.
    sums = [
        np.bincount(columns, minlength=program.width) + 0.0
        for columns in (above, price, level, extra)
    ]
    return minimise_in_turn(Problem.of(program), sums)


def _even_levels(block: np.ndarray, floor: Array, asked: Array) -> Array:
    """For each block, the level up to which its cheapest MTUs must rise for it to break even."""
    due = np.bincount(block, asked)
    low, high = np.zeros(len(due)), due / np.maximum(np.bincount(block), 1)
    for _ in range(50):
        middle = (low + high) / 2
        is_enough = np.bincount(block, np.maximum(floor, middle[block])) >= due
        low, high = np.where(is_enough, low, middle), np.where(is_enough, middle, high)
    return high
