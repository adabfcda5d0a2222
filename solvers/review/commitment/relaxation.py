"""The linear relaxation of a commitment, solved with few of its unit-hours open."""

import numpy as np

from solvers.arrays import Index
from solvers.review.commitment.formulation import Commitment
from solvers.review.dispatch import Dispatch

_NO_REGRET_EUR = 1e-4
_POSTPONED_SHARE = 0.3
"""Of all regret: the units with the least wait a round, and often lose it meanwhile."""


def solve_roughly(dispatch: Dispatch, store_flows: Index) -> None:
    """The dispatch without commitment. Stores tie the MTUs together and slow every step, so they
    wait until the limits are known."""
    with dispatch.holding(store_flows):
        dispatch.solve(is_last=False, rough=True)
    if store_flows.size:
        dispatch.slack.steady()
        dispatch.sift(dispatch.reduced_costs())
        dispatch.solve(is_last=False, rough=True)


def lagrangian_bound(units: Commitment) -> float:
    """No schedule costs less, whatever the prices of the solved dispatch."""
    return units.dispatch.cost_eur - float(units.best_response()[1].sum())


def relax(units: Commitment, gap: float) -> None:
    """Solve it to within a share of its cost.

    Each unit is closed at its best schedule against the rough prices. Unit-hours are then opened
    wherever the new prices make a unit regret it.
    """
    dispatch = units.dispatch
    tolerance, (best, _) = gap * abs(dispatch.cost_eur), units.best_response()
    dispatch.slack.steady()
    dispatch.sift(dispatch.reduced_costs())
    units.close(best)
    units.open(np.broadcast_to(units.envelope.is_fractional, best.shape))
    dispatch.solve(lambda: open_regretted(units, tolerance), is_last=False)


def open_regretted(units: Commitment, tolerance_eur: float) -> bool:
    """Open what units would do otherwise at these prices, unless it is worth too little."""
    best, regret = units.best_response()
    if regret.sum() <= tolerance_eur:
        return False
    differs = (best != (units.on_share() > 0.5)) & (regret > _NO_REGRET_EUR)
    order, is_slight = np.argsort(regret, kind="stable"), np.zeros(len(regret), bool)
    slight_eur = max(tolerance_eur / 2, _POSTPONED_SHARE * regret.sum())
    is_slight[order] = np.cumsum(regret[order]) <= slight_eur
    return units.open(differs & ~is_slight) or units.open(differs)
