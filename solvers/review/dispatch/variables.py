"""All the variables of a dispatch, whether or not the programme holds them yet."""

import numpy as np
from numpy.typing import ArrayLike

from solvers.arrays import Array, Index
from solvers.lp import ABSENT

_PRICE_TOLERANCE = 1e-6
ROOM_TOLERANCE_MW = 1e-9


class Variables:
    """A variable stays at its `rest` until it has a `column`, which is its move from there.

    It injects `coefficient` times its value at a `point` in its `hour`.
    """

    def __init__(self) -> None:
        self.lower = self.upper = self.cost = self.rest = self.coefficient = np.zeros(0)
        self.hour = self.point = self.column = self.exits = np.zeros(0, np.int64)

    def __len__(self) -> int:
        return len(self.rest)

    def add(self, shape: tuple[int, ...], **figures: ArrayLike) -> Index:
        first = len(self)
        for name, figure in {**figures, "column": ABSENT, "exits": 0}.items():
            held = getattr(self, name)
            grown = np.empty(first + int(np.prod(shape)), held.dtype)
            grown[:first] = held
            grown[first:].reshape(shape)[...] = figure
            setattr(self, name, grown)
        self.rest[first:] = np.clip(self.rest[first:], self.lower[first:], self.upper[first:])
        return np.arange(first, len(self)).reshape(shape)

    def moves(self, variables: Index) -> tuple[Array, Array]:
        """The bounds of these variables' columns."""
        rest = self.rest[variables]
        return self.lower[variables] - rest, self.upper[variables] - rest

    def wanted(self, reduced_cost: Array, batch: int) -> Index:
        """In each MTU, those outside the programme that gain most by rising or by falling."""
        outside, found = self.column == ABSENT, []
        for is_gain, limit in (
            (reduced_cost < -_PRICE_TOLERANCE, self.upper),
            (reduced_cost > _PRICE_TOLERANCE, self.lower),
        ):
            gaining = np.flatnonzero(is_gain & (limit != self.rest) & outside)
            room = np.abs(limit[gaining] - self.rest[gaining])
            gaining, room = gaining[room > ROOM_TOLERANCE_MW], room[room > ROOM_TOLERANCE_MW]
            worth = np.abs(reduced_cost[gaining]) * np.sqrt(room)
            order = gaining[np.lexsort((-worth, self.hour[gaining]))]
            hour = self.hour[order]
            found.append(order[np.arange(len(order)) - np.searchsorted(hour, hour) < batch])
        return np.concatenate(found)
