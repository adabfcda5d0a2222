"""Slack that keeps a growing programme feasible, at a price above any real cost."""

import numpy as np
from scipy import sparse

from solvers.arrays import Index
from solvers.lp import Program

# A low penalty keeps early prices sane. It rises for as long as any slack is in use.
_FIRST_PENALTY, _PENALTY_STEP = 1e3, 20.0
_SEARCH_PENALTY, _LAST_PENALTY = 1e5, 1e8
_IN_USE_MW = 1e-6


class Slack:
    def __init__(self, program: Program) -> None:
        self._program = program
        self._columns = np.zeros(0, np.int64)
        self._penalty = _FIRST_PENALTY

    def add(self, rows: Index, sign: float) -> None:
        count = rows.size
        entries = sparse.csc_array(
            (np.full(count, sign), rows.ravel(), np.arange(count + 1)),
            shape=(self._program.height, count),
        )
        added = self._program.add_columns(np.full(count, self._penalty), 0.0, np.inf, entries)
        self._columns = np.r_[self._columns, added]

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
        unused = self._columns[program.values[self._columns] <= 1e-9]
        marginal = unused[program.reduced_costs()[unused] < self._penalty * 1e-6]
        if not len(marginal):
            return False
        program.set_bounds(marginal, 0.0, 0.0)
        program.set_costs(marginal, 0.0)
        self._columns = np.setdiff1d(self._columns, marginal)
        return True

    def _charge(self, penalty: float) -> None:
        self._penalty = penalty
        self._program.set_costs(self._columns, penalty)
