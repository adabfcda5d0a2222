"""Mends what rounding left: MTUs that are short, or long, for want of a start or a stop."""

import numpy as np

from solvers.arrays import Array, Mask
from solvers.review.commitment.dive import dive
from solvers.review.commitment.formulation import Commitment

_ROUNDS, _RELEASED_UNITS, _LEANING_UNITS = 4, 30, 3
_WIDE_GAP_SHARE = 0.005
_WORTHWHILE_SHARE = 0.05
"""Of the gap: a round that gains less is the last."""
_SPIKE_EUR_PER_MWH = 300.0
"""A price this far from the relaxation's is the mark of a bad rounding."""


def repair(
    units: Commitment, relaxed_prices: Array, bound_eur: float, tolerance_eur: float
) -> None:
    """Release the units that most regret their schedule, and round the worst cases their way.

    A price spike is mended however small the gap is: a MWh shed costs little, but sets VOLL.
    """
    dispatch, size_mw = units.dispatch, units.envelope.available_mw.max(axis=0).clip(1.0)
    for _ in range(_ROUNDS):
        cost, is_on = dispatch.objective_eur, units.on_share() > 0.5
        wanted, regret = units.best_response(units.envelope.rules)
        differs = wanted != is_on
        is_spike = np.abs(dispatch.prices - relaxed_prices)[:, units.points] > _SPIKE_EUR_PER_MWH
        if (urgent := differs & is_spike).any():
            worth = regret * urgent.any(axis=0) / size_mw
        elif cost - bound_eur > max(tolerance_eur, _WIDE_GAP_SHARE * abs(cost)):
            worth, urgent = regret, differs & _highest(regret, _LEANING_UNITS)
        else:
            return
        free = differs & _highest(worth, _RELEASED_UNITS)
        units.fix(is_on & ~free, ~is_on & ~free)
        units.open(free)
        dispatch.solve(is_last=False)
        dive(units, tolerance_eur, leaning=np.where(urgent, 2.0 * wanted - 1.0, 0.0))
        if dispatch.objective_eur >= cost:
            units.settle(is_on)
        if cost - dispatch.objective_eur <= _WORTHWHILE_SHARE * (cost - bound_eur):
            return


def _highest(worth: Array, count: int) -> Mask:
    return (np.argsort(np.argsort(-worth, kind="stable")) < count) & (worth > 0)
