"""Slack that keeps a growing programme feasible, at a price above any real cost."""

import numpy as np

from solvers.arrays import Index, Mask
from solvers.lp import ABSENT, Program

# A low penalty keeps early prices sane. It rises for as long as any slack is in use.
_FIRST_PENALTY, _PENALTY_STEP = 1e3, 20.0
_SEARCH_PENALTY, _LAST_PENALTY = 1e5, 1e8
_IN_USE_MW = 1e-6
_FIRST_WIDTH, _SLOW_WIDENING, _FAST_WIDENING = 3.0, 1.3, 3.0


class Slack:
    def __init__(self, program: Program) -> None:
        self._program = program
        self._columns = self._rows = np.zeros(0, np.int64)
        self._sign = self._swing = np.zeros(0)
        self._width = np.inf
        self._penalty = _FIRST_PENALTY

    def add(self, rows: Index, sign: float, swing: float = np.inf) -> None:
        """`swing` is how many widths these rows' duals may move in a round while steadied."""
        cost = min(self._penalty, swing * self._width)
        added = self._program.add_unit_columns(rows, sign, cost, 0.0, np.inf)
        self._columns, self._rows = np.r_[self._columns, added], np.r_[self._rows, rows.ravel()]
        self._sign = np.r_[self._sign, np.full(rows.size, sign)]
        self._swing = np.r_[self._swing, np.full(rows.size, swing)]

    @property
    def is_steadying(self) -> bool:
        return self._width < np.inf

    def steady(self) -> None:
        """Price the slack so that the duals stay near where they are, and move in small steps.

        A programme that lacks columns would else have wild prices, and chase them at great cost.
        """
        self._centre(_FIRST_WIDTH)

    def follow(self, is_growing: bool) -> bool:
        """Move and widen the box around the duals, if they press against it."""
        own = self._columns[np.isfinite(self._swing)]
        if not self.is_steadying or self._program.values[own].max() <= _IN_USE_MW:
            return False
        width = self._width * (_SLOW_WIDENING if is_growing else _FAST_WIDENING)
        if width > _FIRST_PENALTY:
            return self.release()
        self._centre(width)
        return True

    def release(self) -> bool:
        if not self.is_steadying:
            return False
        self._width = np.inf
        self._charge(self._penalty)
        return True

    def _centre(self, width: float) -> None:
        self._width, own = width, np.isfinite(self._swing)
        dual = self._sign[own] * self._program.duals[self._rows[own]]
        self._program.set_costs(self._columns[own], dual + self._swing[own] * width)

    def of_rows(self, rows: Index) -> Index:
        return self._columns[np.isin(self._rows, rows)]

    def renumber(self, column: Index, row: Index) -> None:
        self._columns, self._rows = column[self._columns], row[self._rows]
        self._keep(self._columns != ABSENT)

    @property
    def cost_eur(self) -> float:
        return self._penalty * float(self._program.values[self._columns].sum())

    @property
    def is_in_use(self) -> bool:
        return bool(self._program.values[self._columns].max(initial=0.0) > _IN_USE_MW)

    def deter(self) -> None:
        """Set the penalty at which the schedules of a search are compared."""
        self._charge(max(self._penalty, _SEARCH_PENALTY))

    def raise_penalty(self, is_last: bool) -> bool:
        if not self.is_in_use or self._penalty >= (_LAST_PENALTY if is_last else _SEARCH_PENALTY):
            return False
        self._charge(self._penalty * _PENALTY_STEP)
        return True

    def retire(self) -> bool:
        """Take out slack that is unused yet sets a price, as where load just equals capacity."""
        program = self._program
        is_marginal = program.values[self._columns] <= 1e-9
        is_marginal &= program.reduced_costs()[self._columns] < self._penalty * 1e-6
        marginal = self._columns[is_marginal]
        if not len(marginal):
            return False
        program.set_bounds(marginal, 0.0, 0.0)
        program.set_costs(marginal, 0.0)
        self._keep(~is_marginal)
        return True

    def _keep(self, is_kept: Mask) -> None:
        self._columns, self._rows = self._columns[is_kept], self._rows[is_kept]
        self._sign, self._swing = self._sign[is_kept], self._swing[is_kept]

    def _charge(self, penalty: float) -> None:
        self._penalty = penalty
        self._program.set_costs(self._columns, penalty)
