"""The network's limits in a dispatch: dense rows over the injections of one MTU."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from solvers.arrays import Array, Index
from solvers.lp import ABSENT, Program
from solvers.review.dispatch.variables import Variables

_NEGLIGIBLE_FACTOR = 1e-9
_NEAR_SHARE = 0.01


@dataclass(frozen=True)
class Limits:
    """Rows `factors @ injections[hour] <= limit_mw`, each known by its `key` within its MTU."""

    hour: Index
    key: Index
    factors: Array
    limit_mw: Array


LimitFinder = Callable[[Array], Limits]
"""Given the injections, the limits that they violate."""


@dataclass
class _Hour:
    """What the programme holds of one MTU."""

    injectors: Index
    rows: Index
    keys: Index
    dropped: Index
    factors: Array
    limit_mw: Array


class HeldLimits:
    """The limits that have joined a programme."""

    def __init__(self, program: Program, variables: Variables, hours: int, points: int) -> None:
        self._program, self._variables = program, variables
        none = np.zeros(0, np.int64)
        self._hours = [
            _Hour(none, none, none, none, np.zeros((0, points)), np.zeros(0)) for _ in range(hours)
        ]

    def admit(self, joining: Index) -> Iterator[tuple[Array, Index, Index]]:
        """The values, rows and places of the entries of new columns, given in order of MTU."""
        variables = self._variables
        injecting = np.flatnonzero(variables.coefficient[joining])
        for hour, among in self._by_hour(variables.hour[joining[injecting]]):
            held, place = self._hours[hour], injecting[among]
            held.injectors = np.concatenate([held.injectors, joining[place]])
            if len(held.rows):
                block = self._block(held.factors, joining[place]).T
                column, row = np.nonzero(np.abs(block) > _NEGLIGIBLE_FACTOR)
                yield block[column, row], held.rows[row], place[column]

    def add(self, found: Limits, resting_mw: Array) -> Index:
        """Add those that are new, and return their rows."""
        first = count = self._program.height
        values, columns, lengths, upper = [], [], [], []
        for hour, new in self._by_hour(found.hour):
            held = self._hours[hour]
            new = new[(found.key[new, None] != held.keys).all(axis=1)]
            if not len(new):
                continue
            factors = found.factors[new]
            block = self._block(factors, held.injectors)
            kept = np.abs(block) > _NEGLIGIBLE_FACTOR
            values.append(block[kept])
            column = self._variables.column[held.injectors]
            columns.append(np.broadcast_to(column, kept.shape)[kept])
            lengths.append(kept.sum(axis=1))
            upper.append(found.limit_mw[new] - factors @ resting_mw[hour])
            held.rows = np.concatenate([held.rows, count + np.arange(len(new))])
            held.keys = np.concatenate([held.keys, found.key[new]])
            held.factors = np.concatenate([held.factors, factors])
            held.limit_mw = np.concatenate([held.limit_mw, found.limit_mw[new]])
            count += len(new)
        if count == first:
            return np.zeros(0, np.int64)
        starts = np.r_[0, np.cumsum(np.concatenate(lengths))]
        matrix = sparse.csr_array(
            (np.concatenate(values), np.concatenate(columns), starts),
            shape=(count - first, self._program.width),
        )
        return self._program.add_matrix(-np.inf, matrix, np.concatenate(upper))

    def idle(self, injections: Array) -> Index:
        """The rows that are far from binding, but for those that have left the programme before."""
        found = []
        for held, at in zip(self._hours, injections, strict=True):
            is_far = held.limit_mw - held.factors @ at > _NEAR_SHARE * np.abs(held.limit_mw) + 1.0
            is_far &= (held.keys[:, None] != held.dropped).all(axis=1)
            found.append(held.rows[is_far])
        return np.concatenate(found)

    def renumber(self, row: Index) -> None:
        """Follow the programme's loss of rows and columns."""
        for held in self._hours:
            held.injectors = held.injectors[self._variables.column[held.injectors] != ABSENT]
            kept = row[held.rows] != ABSENT
            held.dropped = np.concatenate([held.dropped, held.keys[~kept]])
            held.rows, held.keys = row[held.rows[kept]], held.keys[kept]
            held.factors, held.limit_mw = held.factors[kept], held.limit_mw[kept]

    def rest_at(self, resting_mw: Array) -> None:
        """Count the columns' moves from these injections."""
        room = [h.limit_mw - h.factors @ at for h, at in zip(self._hours, resting_mw, strict=True)]
        self._program.set_row_bounds(self.rows(), -np.inf, np.concatenate(room))

    def add_prices(self, prices: Array) -> None:
        """Add what congestion makes an injection worth at each point."""
        for own, held in zip(prices, self._hours, strict=True):
            if len(held.rows):
                own += self._program.duals[held.rows] @ held.factors

    def shadow_prices(self) -> tuple[Index, Index, Array]:
        hour = np.repeat(np.arange(len(self._hours)), [len(held.rows) for held in self._hours])
        key = np.concatenate([held.keys for held in self._hours])
        return hour, key, -self._program.duals[self.rows()]

    def rows(self) -> Index:
        return np.concatenate([held.rows for held in self._hours])

    def _block(self, factors: Array, injectors: Index) -> Array:
        return factors[:, self._variables.point[injectors]] * self._variables.coefficient[injectors]

    def _by_hour(self, hour: Index) -> Iterator[tuple[int, Index]]:
        """The entries of each MTU, given their MTUs in order."""
        starts = np.searchsorted(hour, np.arange(len(self._hours) + 1))
        for number in np.flatnonzero(np.diff(starts)):
            yield int(number), np.arange(starts[number], starts[number + 1])
