"""Improves a schedule by branch and bound, over a window of MTUs at a time."""

import numpy as np

from solvers.arrays import Array, Mask
from solvers.lp import ABSENT
from solvers.review.commitment.formulation import Commitment

_WHOLE_UNIT_HOURS, _WHOLE_VARIABLES = 1000, 30_000
"""Up to this size the period is one MILP, whose bound holds for every schedule."""
_WINDOW_HOURS, _MARGIN_HOURS = 30, 2
_FREE_UNIT_HOURS = 400
_SMALL_FLEET = 100
"""Beyond it a search gains little, and counts for more work by the cube of the fleet's size."""
_WHOLE_NODES, _WINDOW_NODES = 300, 50


def improve(
    units: Commitment, relaxed: Array, bound_eur: float, tolerance_eur: float, work: int
) -> float:
    """Search until the work is spent or the cost is within the tolerance. Returns the bound."""
    dispatch, hours = units.dispatch, units.dispatch.hours
    is_whole = units.on.size <= _WHOLE_UNIT_HOURS and len(dispatch.variables) <= _WHOLE_VARIABLES
    searched = np.zeros(hours, bool)
    for _ in range(int(work / max(1.0, len(units.points) / _SMALL_FLEET) ** 3)):
        cost, best = dispatch.objective_eur, units.on_share() > 0.5
        if cost - bound_eur <= tolerance_eur:
            break
        doubt = np.abs(best - relaxed) * units.envelope.available_mw
        window = np.ones(hours, bool) if is_whole else _window(doubt.sum(axis=1) * ~searched)
        if not window.any():
            break
        free = np.ones_like(best) if is_whole else _doubtful(units, doubt, window)
        found, bound = _branch(units, best, free, is_whole, tolerance_eur / 4)
        bound_eur = max(bound_eur, bound) if is_whole else bound_eur
        height = dispatch.program.height
        is_better = units.settle(found) < cost
        if not is_better:
            units.settle(best)
        # A row that the MILP lacked is in the programme now, so the window is worth another try.
        if dispatch.program.height == height or (is_better and not is_whole):
            if is_whole:
                break
            searched |= ~_widened(~window[:, None], _WINDOW_HOURS // 6)[:, 0]
    return bound_eur


def _window(doubt: Array) -> Mask:
    """The MTUs in which the schedule is furthest from the relaxation."""
    length = min(_WINDOW_HOURS, len(doubt))
    summed = np.convolve(doubt, np.hanning(length + 2)[1:-1], "valid")
    hour = np.arange(len(doubt)) - summed.argmax()
    return (hour >= 0) & (hour < length) & (summed.max() > 0)


def _doubtful(units: Commitment, doubt: Array, window: Mask) -> Mask:
    """The unit-hours near a difference from the relaxation or from the unit's best response."""
    differs = units.best_response()[0] != (units.on_share() > 0.5)
    free = (_widened(doubt > 0, 3) | units.is_open | differs) & window[:, None]
    order = np.argsort(-doubt[window].sum(axis=0), kind="stable")
    free[:, order[np.cumsum(free.sum(axis=0)[order]) > _FREE_UNIT_HOURS]] = False
    return free


def _branch(
    units: Commitment, best: Mask, free: Mask, is_whole: bool, gap_eur: float
) -> tuple[Mask, float]:
    dispatch, pool = units.dispatch, units.dispatch.variables
    units.fix(best & ~free, ~best & ~free)
    units.open(free)
    units.enforce(free.any(axis=0) & np.logical_or.accumulate(_widened(free, 1)))
    if is_whole:
        dispatch.join(np.arange(len(pool)))
    units.settle(best)
    units.fix(best & ~free, ~best & ~free)
    near = np.any(_widened(free, _MARGIN_HOURS), axis=1)
    held = pool.column[(pool.column != ABSENT) & ~near[pool.hour]]
    decided = units.on[free & units.is_open]
    nodes = _WHOLE_NODES if is_whole else _WINDOW_NODES
    values, bound = dispatch.program.branch(pool.column[decided], held, gap_eur, nodes)
    found = best.copy()
    found[free & units.is_open] = pool.rest[decided] + values[pool.column[decided]] > 0.5
    return found, bound + dispatch.offset_eur


def _widened(unit_hours: Mask, hours: int) -> Mask:
    """With the MTUs before and after."""
    padded = np.pad(unit_hours, ((hours, hours), (0, 0)))
    return np.any([padded[n : n + len(unit_hours)] for n in range(2 * hours + 1)], axis=0)
