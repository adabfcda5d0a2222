"""Cross-zonal marginal prices of balancing capacity (Nordic Art. 3(6), 10)."""

import numpy as np
import polars as pl
from scipy import sparse

from solvers.arrays import Array
from solvers.balancing.auction import Auction
from solvers.balancing.formulation import Formulation
from solvers.lexicographic import Problem, minimise_in_turn
from solvers.lp import Program

TAKEN_MW = 1e-6
"""Less than this is a solver's rounding."""


def zonal_prices(auction: Auction, model: Formulation, values: Array) -> Array:
    """The lowest prices that support the selection, raised until no accepted bid loses money."""
    offers, routes = auction.offers, auction.routes
    accepted_mw = values[model.share][offers["lot"].to_numpy()] * offers["volume_mw"].to_numpy()
    accepted = offers.filter(accepted_mw > TAKEN_MW)
    used = routes.filter(values[model.exchange] > TAKEN_MW)
    floor = _supporting_prices(auction, model, values)
    single = accepted.filter(~pl.col("is_block"))
    np.maximum.at(floor, single["need"].to_numpy(), single["price_eur_per_mw_h"].to_numpy())
    prices = _raised(auction, floor, accepted.filter("is_block"), used)
    is_priced = np.zeros(len(prices), bool)
    is_priced[np.r_[accepted["need"].to_numpy(), used["provider"], used["receiver"]]] = True
    return np.where(is_priced, prices, np.nan)


def _supporting_prices(auction: Auction, model: Formulation, values: Array) -> Array:
    """The lowest duals of demand, once all that is not a free choice of a divisible bid is fixed.

    A shortfall is among what is fixed, so it sets no price.
    """
    tied = auction.offers.filter(
        pl.col("is_block")
        | pl.col("linked_group").is_not_null()
        | pl.col("parent_bid").is_not_null()
        | pl.col("bid").is_in(pl.col("parent_bid").drop_nulls().implode())
    )
    is_fixed = model.is_integer.copy()
    is_fixed[np.r_[model.share[tied["lot"].to_numpy()], model.shortfall, model.rise]] = True
    is_fixed[model.missed] = True
    problem = model.problem.fixed(is_fixed, values)

    # Complementary slackness: a dual is free of sign only on the side where its row is tight, and
    # a column that could still fall or rise must not gain by it.
    activity = problem.matrix @ values
    free = np.flatnonzero(problem.lower < problem.upper)
    cost = model.ranks.cost[free]
    duals = Problem(
        matrix=sparse.csr_array(problem.matrix[:, free].T),
        row_lower=np.where(values[free] > problem.lower[free] + 1e-9, cost, -np.inf),
        row_upper=np.where(values[free] < problem.upper[free] - 1e-9, cost, np.inf),
        lower=np.where(activity > problem.row_upper - TAKEN_MW, -np.inf, 0.0),
        upper=np.where(activity < problem.row_lower + TAKEN_MW, np.inf, 0.0),
    )
    total = np.zeros(len(activity))
    total[model.demand_rows] = 1.0
    return minimise_in_turn(duals, [total])[model.demand_rows]


def _raised(auction: Auction, floor: Array, blocks: pl.DataFrame, used: pl.DataFrame) -> Array:
    """Prices at or above the floor, at which each block breaks even over its period and capacity
    in use is worth at least its value for energy. A block lifts its cheapest MTUs first."""
    program = Program()
    price = program.add_columns(0.0, floor, np.inf)
    value = auction.borders["energy_value_eur_per_mwh"].to_numpy()[used["border"].to_numpy()]
    ends = [(price[used["receiver"].to_numpy()], 1.0), (price[used["provider"].to_numpy()], -1.0)]
    program.add_rows(value, ends, np.inf)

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
        np.bincount(columns, minlength=program.width) + 0.0 for columns in (above, price, level)
    ]
    return minimise_in_turn(Problem.of(program), sums)[price]


def _even_levels(block: np.ndarray, floor: Array, asked: Array) -> Array:
    """For each block, the level up to which its cheapest MTUs must rise for it to break even."""
    due = np.bincount(block, asked)
    low, high = np.zeros(len(due)), due / np.maximum(np.bincount(block), 1)
    for _ in range(50):
        middle = (low + high) / 2
        is_enough = np.bincount(block, np.maximum(floor, middle[block])) >= due
        low, high = np.where(is_enough, low, middle), np.where(is_enough, middle, high)
    return high
