"""The sparse rows of a dispatch: all but the balances and the network's limits."""

from collections.abc import Iterable
from enum import Flag, auto
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from solvers.arrays import Array, Index, Mask
from solvers.lp import ABSENT

ROW_TOLERANCE_MW = 1e-5
_LAZY_TOLERANCE = 1e-6

Entries = tuple[Index, Index, ArrayLike]
"""Rows, variables and coefficients, which broadcast together."""


class RowKind(Flag):
    """Unless it says otherwise, a row joins when violated, and brings all its variables along."""

    PLAIN = 0
    AT_ONCE = auto()
    WIDE = auto()
    """It leaves its variables to the prices, so it must be breakable or have a way out."""
    BREAKABLE = auto()
    """It has slack, at a price above any real cost."""
    RUNNING = auto()
    """It is much like the rows beside it, so it joins only where it is violated more than they."""


class Rows:
    """`lower <= matrix @ variables <= upper`. `number` is a row's place in the programme."""

    def __init__(self) -> None:
        self.lower = self.upper = np.zeros(0)
        self.number = self._kind = np.zeros(0, np.int64)
        self._blocks: list[sparse.csr_array] = []
        self._width = 0

    def __len__(self) -> int:
        return len(self.number)

    def add(self, lower: Array, entries: Iterable[Entries], upper: Array, kind: RowKind) -> Index:
        parts = [(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0))]
        for each in entries:
            row, variable, value = np.broadcast_arrays(*each)
            kept = (row != ABSENT) & (variable != ABSENT) & (value != 0)
            parts.append((row[kept], variable[kept], value[kept].astype(float)))
        row, variable, value = (np.concatenate(part) for part in zip(*parts, strict=True))
        first, count = len(self), len(lower)
        self._blocks.append(sparse.csr_array((value, (row, variable)), (count, self._width)))
        self.lower, self.upper = np.r_[self.lower, lower], np.r_[self.upper, upper]
        self.number = np.r_[self.number, np.full(count, ABSENT)]
        self._kind = np.r_[self._kind, np.full(count, kind.value)]
        self.widen(self._width)
        return np.arange(first, first + count)

    def widen(self, width: int) -> None:
        """Take note of how many variables there are."""
        self._width = width
        for name in ("matrix", "by_variable"):
            self.__dict__.pop(name, None)

    @cached_property
    def matrix(self) -> sparse.csr_array:
        for block in self._blocks:
            block.resize((block.shape[0], self._width))
        self._blocks = [sparse.vstack([sparse.csr_array((0, self._width)), *self._blocks], "csr")]
        return self._blocks[0]

    @cached_property
    def by_variable(self) -> sparse.csc_array:
        return self.matrix.tocsc()

    @property
    def held(self) -> Index:
        """Those in the programme."""
        return np.flatnonzero(self.number != ABSENT)

    def has(self, rows: Index, kind: RowKind) -> Mask:
        return (self._kind[rows] & kind.value) != 0

    def due(self) -> Index:
        """Those that join at once, and have not yet."""
        outside = np.flatnonzero(self.number == ABSENT)
        return outside[self.has(outside, RowKind.AT_ONCE)]

    def violated(self, values: Array, only_running: bool) -> Index:
        level = self.matrix @ values
        excess = np.maximum(level - self.upper, self.lower - level) * (self.number == ABSENT)
        found = np.flatnonzero(excess > _LAZY_TOLERANCE)
        found = found[self.has(found, RowKind.RUNNING)] if only_running else found
        padded = np.r_[0.0, excess, 0.0]
        is_peak = (excess[found] > padded[found]) & (excess[found] >= padded[found + 2])
        wanted = is_peak | ~self.has(found, RowKind.RUNNING)
        return found[wanted] if wanted.any() else found

    def worth(self, duals: Array, rows: Index) -> Array:
        """What a unit of each variable is worth to these rows of the programme."""
        dual = duals[self.number[rows]]
        return dual[dual != 0] @ self.matrix[rows[dual != 0]]
