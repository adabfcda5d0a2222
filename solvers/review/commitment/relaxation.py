"""The linear relaxation of a commitment, solved with few of its unit-hours open."""

import numpy as np

from solvers.arrays import Mask
from solvers.review.commitment.formulation import Commitment

import os
_SCREEN_SHARE = float(os.environ.get("SC",0.03))
_NO_REGRET_EUR = 1e-4


def relax(units: Commitment, gap: float) -> float:
    """Solve it to within a share of its cost, and return a bound on every schedule.

    A dispatch without commitment gives rough prices. A unit-hour stays closed if it is the same
    in that dispatch, and in the unit's best schedule at these prices, higher ones and lower ones.
    """
    dispatch = units.dispatch
    dispatch.solve(is_last=False, rough=True)
    cost = dispatch.cost_eur
    runs = dispatch.accepted(units.steps).sum(axis=0) > 1e-6
    best, higher, lower = (units.best_response(s * _SCREEN_SHARE)[0] for s in (0.0, 1.0, -1.0))
    dispatch.slack.steady()
    dispatch.sift(dispatch.reduced_costs())
    tolerance = gap * abs(cost)
    units.close(best)
    units.open((higher != best) | (lower != best) | (runs != best) | units.envelope.is_fractional)
    dispatch.solve(lambda: open_regretted(units, tolerance), is_last=False)
    return dispatch.cost_eur - float(units.best_response()[1].sum())


def open_regretted(units: Commitment, tolerance_eur: float) -> bool:
    """Open what units would do otherwise at these prices, unless it is worth too little."""
    best, regret = units.best_response()
    if regret.sum() <= tolerance_eur:
        return False
    differs = (best != (units.on_share() > 0.5)) & (regret > _NO_REGRET_EUR)
    order = np.argsort(regret, kind="stable")
    is_slight = np.zeros(len(regret), bool)
    is_slight[order] = np.cumsum(regret[order]) <= max(tolerance_eur / 2, float(os.environ.get("SL",0.0)) * regret.sum())
    return units.open(widened(differs & ~is_slight, int(os.environ.get("WI",1)))) or units.open(differs)


def widened(unit_hours: Mask, hours: int) -> Mask:
    """With the MTUs before and after."""
    padded = np.pad(unit_hours, ((hours, hours), (0, 0)))
    return np.any([padded[n : n + len(unit_hours)] for n in range(2 * hours + 1)], axis=0)
