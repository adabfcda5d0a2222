"""From a dispatch with committed units to a schedule, and a bound on the best one."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solvers.arrays import Index
from solvers.review.commitment.dive import dive
from solvers.review.commitment.formulation import Commitment
from solvers.review.commitment.relaxation import lagrangian_bound, relax, solve_roughly
from solvers.review.commitment.repair import repair
from solvers.review.commitment.windows import improve
from solvers.review.dispatch import Dispatch
from solvers.review.settings import MarketSettings

_OPTIMAL_GAP = 1e-8
_RELAXATION_SHARE = 0.1
"""Of `max_gap`: how close to its own optimum the relaxation is taken."""


@dataclass(frozen=True)
class Outcome:
    status: str
    gap_eur: float


def optimise(
    dispatch: Dispatch,
    units: Commitment | None,
    store_flows: Index,
    market: MarketSettings,
    mend: Callable[[], bool],
) -> Outcome:
    """Leave the dispatch solved with its commitment fixed, so that its duals are the prices.

    `mend` tightens a solved dispatch where it breaks a rule that no row can state.
    """
    is_relaxed = units is not None and market.commitment == "relaxed"
    solve_roughly(dispatch, store_flows)
    if units is None:
        dispatch.solve(is_last=False)
        bound = dispatch.cost_eur
    else:
        relax(units, _RELAXATION_SHARE * market.max_gap)
        bound = lagrangian_bound(units)
        if not is_relaxed:
            relaxed, tolerance = units.on_share(), max(market.max_gap, _OPTIMAL_GAP) * abs(bound)
            prices = dispatch.prices
            dive(units, tolerance)
            repair(units, prices, bound, tolerance)
            bound = improve(units, relaxed, bound, tolerance, market.max_work)
    dispatch.solve(mend)

    cost = dispatch.cost_eur
    gap = max(cost - bound, 0.0)
    is_within = gap <= np.array([_OPTIMAL_GAP, market.max_gap, np.inf]) * max(abs(cost), 1.0)
    status = ("optimal", "within_gap", "work_limit")[is_within.argmax()]
    return Outcome("relaxed" if is_relaxed else status, gap)
