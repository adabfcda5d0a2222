"""From the relaxation to whole units, by rounding a few at a time and solving again."""

from dataclasses import dataclass, replace

import numpy as np

from solvers.arrays import Array, Mask
from solvers.review.commitment.formulation import Commitment
from solvers.review.commitment.relaxation import open_regretted
from solvers.review.commitment.schedules import cheapest
from solvers.review.system import DAY_HOURS

_SURELY_ON, _LEAST_ON, _LEAST_FLOOR_SHARE = 0.8, 0.3, 0.5
_ROUNDED_SHARE = 0.25
"""Of the fractional runs of a day, how many are rounded at once."""
_SECOND_THOUGHTS = 25
_DEAR_SHARE = 1e-4


@dataclass(frozen=True)
class _Run:
    """Consecutive MTUs in which a unit is on by the same fraction."""

    unit: int
    first: int
    end: int
    share: float
    floor_share: float
    """Its output, as a share of what it would have to produce if it were on."""

    def rounded(self, leaning: Array | None) -> tuple["_Run", bool]:
        if leaning is not None and (lean := leaning[self.first : self.end, self.unit].sum()):
            return self, bool(lean > 0)
        return self, self.share >= _LEAST_ON and self.floor_share >= _LEAST_FLOOR_SHARE


def dive(units: Commitment, tolerance_eur: float, leaning: Array | None = None) -> None:
    """Fix every unit-hour. If a rounding proves dear, the run most to blame goes the other way.

    A run with a `leaning`, 1 or -1 by unit-hour, is first rounded that way.
    """
    dispatch, second_thoughts = units.dispatch, _SECOND_THOUGHTS
    dear_eur = max(tolerance_eur / 2, _DEAR_SHARE * abs(dispatch.cost_eur))
    dispatch.slack.deter()
    dispatch.sift(dispatch.reduced_costs())
    while runs := _chosen(_fractional_runs(units)):
        before, rules, on = dispatch.objective_eur, units.rules, units.on_share()
        fixed, choices = (
            (rules.must_be_on, rules.must_be_off),
            [run.rounded(leaning) for run in runs],
        )
        cost, doubted = _try(units, fixed, choices), set[int]()
        while cost - before > dear_eur and (second_thoughts > 0 or dispatch.slack.is_in_use):
            second_thoughts -= 1
            reduced = dispatch.reduced_costs()[units.on] * (units.on_share() - on)
            blame = [reduced[run.first : run.end, run.unit].sum() for run in runs]
            culprit = int(np.argmax(blame))
            if culprit in doubted or blame[culprit] < dear_eur / 2:
                break
            doubted.add(culprit)
            flipped = choices.copy()
            flipped[culprit] = runs[culprit], not choices[culprit][1]
            if _try(units, fixed, flipped) < cost:
                choices = flipped
            else:
                _try(units, fixed, choices)
            cost = dispatch.objective_eur
        if cost - before > dear_eur:
            dispatch.solve(lambda: open_regretted(units, dear_eur), is_last=False)
    is_on = units.on_share() > 0.5
    units.fix(is_on, ~is_on)


def _fractional_runs(units: Commitment) -> list[_Run]:
    on, floor = units.on_share(), units.envelope.floor_mw
    reached = np.minimum(units.output_mw() / np.maximum(floor, 1e-9), 1.0)
    is_fraction = (on > 0) & (on < 1)
    edges = np.abs(np.diff(on * is_fraction, axis=0, prepend=0.0, append=0.0)) > 1e-9
    unit, first = np.nonzero((edges[:-1] & is_fraction).T)
    _, last = np.nonzero((edges[1:] & is_fraction).T)
    runs = zip(unit, first, last, strict=True)
    return [
        _Run(int(u), int(a), int(b) + 1, float(on[a, u]), float(reached[a : b + 1, u].mean()))
        for u, a, b in runs
    ]


def _chosen(runs: list[_Run]) -> list[_Run]:
    """The nearly whole runs, and the fullest of each day."""
    by_day: dict[int, list[_Run]] = {}
    for run in sorted(runs, key=lambda run: -run.share - run.floor_share):
        by_day.setdefault(run.first // DAY_HOURS, []).append(run)
    chosen = [
        run
        for day in by_day.values()
        for rank, run in enumerate(day)
        if run.share >= _SURELY_ON or rank < _ROUNDED_SHARE * len(day)
    ]
    return sorted(chosen, key=lambda run: -run.share - run.floor_share)


def _try(units: Commitment, fixed: tuple[Mask, Mask], choices: list[tuple[_Run, bool]]) -> float:
    """The objective with these runs switched on or off, besides what was fixed before."""
    on, off = (mask.copy() for mask in fixed)
    for run, is_up in choices:
        (on if is_up else off)[run.first : run.end, run.unit] = True
    # What is closed counts as fixed. One MTU of a fraction can always go either way.
    closed, is_on = ~units.is_open, units.on_share() > 0.5
    rules = replace(units.rules, must_be_on=on | closed & is_on, must_be_off=off | closed & ~is_on)
    is_stuck = np.isinf(cheapest(rules, np.zeros(on.shape))[1])
    for run, is_up in reversed(choices):
        if is_stuck[run.unit]:
            on[:, run.unit], off[:, run.unit] = (mask[:, run.unit] for mask in fixed)
            (on if is_up else off)[run.first, run.unit] = True
    units.fix(on, off)
    units.dispatch.solve(is_last=False)
    return units.dispatch.objective_eur
