"""Offers to move away from a reference, at a price for each direction."""

from dataclasses import dataclass

import numpy as np

from solvers.arrays import Array, Figure, Index
from solvers.lp import Term
from solvers.review.dispatch import Dispatch

TIE_BREAK_EUR_PER_MWH = 2e-5
"""Among equally cheap solutions, this picks the one that moves the fewest MWh."""


@dataclass(frozen=True)
class Moves:
    dispatch: Dispatch
    up: Index
    down: Index

    @property
    def parts(self) -> list[Index]:
        return [self.up, self.down]

    @property
    def terms(self) -> list[Term]:
        return [(part, 1.0) for part in self.parts]

    def accepted(self) -> Array:
        """The reference plus the move."""
        return self.dispatch.accepted(self.up) + self.dispatch.accepted(self.down)


def movable(
    dispatch: Dispatch,
    points: Index,
    bounds: tuple[Figure, Figure],
    reference: Figure = 0.0,
    cost: Figure = 0.0,
    markups: tuple[Figure, Figure] = (0.0, 0.0),
) -> Moves:
    """Cost x injection, plus the upward or the downward mark-up x the distance moved."""
    lower, upper = bounds
    start = np.clip(reference, lower, upper) + np.zeros((dispatch.hours, len(points)))
    upward, downward = (np.add(markup, TIE_BREAK_EUR_PER_MWH) for markup in markups)
    dispatch.constant_eur -= float((upward * start).sum())
    return Moves(
        dispatch,
        dispatch.offer(points, start, upper, cost + upward, start),
        dispatch.offer(points, lower - start, 0.0, cost - downward),
    )
