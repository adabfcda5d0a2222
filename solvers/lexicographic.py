"""Several objectives in order of rank, over a programme with some whole-number columns."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import highspy
import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from solvers.arrays import Array, Index, Mask
from solvers.errors import SolveError
from solvers.lp import Program

_ZERO = 1e-7
_FEASIBLE = 1e-6
_EXACT_INTEGERS = 40
"""Independent parts with no more whole-number columns than this are solved to optimality."""
_MAX_NODES = 20_000
"""A limit on work rather than on time, so that results repeat."""


@dataclass(frozen=True)
class Problem:
    """`row_lower <= matrix @ x <= row_upper` and `lower <= x <= upper`."""

    matrix: sparse.csr_array
    row_lower: Array
    row_upper: Array
    lower: Array
    upper: Array

    @classmethod
    def of(cls, program: Program) -> "Problem":
        program.highs.ensureColwise()
        model = program.highs.getLp()
        entries = model.a_matrix_
        matrix = sparse.csc_array(
            (entries.value_, entries.index_, entries.start_), shape=(program.height, program.width)
        )
        bounds = model.row_lower_, model.row_upper_, model.col_lower_, model.col_upper_
        return cls(sparse.csr_array(matrix), *(np.array(bound, float) for bound in bounds))

    def program(self) -> Program:
        program = Program()
        program.add_columns(0.0, self.lower, self.upper)
        program.add_matrix(self.row_lower, self.matrix, self.row_upper)
        return program

    def fixed(self, columns: Mask, values: Array) -> "Problem":
        lower, upper = (np.where(columns, values, bound) for bound in (self.lower, self.upper))
        return replace(self, lower=lower, upper=upper)

    def part(self, rows: Index, columns: Index) -> "Problem":
        return Problem(
            self.matrix[rows][:, columns],
            self.row_lower[rows],
            self.row_upper[rows],
            self.lower[columns],
            self.upper[columns],
        )


@dataclass(frozen=True)
class Ranks:
    """What comes before cost, the cost, and what breaks ties in it."""

    before: Sequence[Array]
    cost: Array
    ties: Sequence[Array]

    def of(self, columns: Index) -> "Ranks":
        before, ties = ([rank[columns] for rank in ranks] for ranks in (self.before, self.ties))
        return Ranks(before, self.cost[columns], ties)

    @property
    def in_order(self) -> list[Array]:
        return [*self.before, self.cost, *self.ties]


def minimise_in_turn(problem: Problem, objectives: Sequence[Array]) -> Array:
    """A linear programme's optimum of each objective, among the optima of those before it.

    Whatever has a reduced cost or a dual is held where it is, so a later objective takes nothing
    from an earlier one, not even a tolerance.
    """
    program, columns = problem.program(), np.arange(len(problem.lower))
    for objective in [o for o in objectives if o.any()] or objectives[:1]:
        program.set_costs(columns, objective)
        program.solve()
        held = np.flatnonzero(np.abs(program.reduced_costs()) > _ZERO)
        program.set_bounds(held, program.values[held], program.values[held])
        for rows, bound in (
            (np.flatnonzero(program.duals > _ZERO), problem.row_lower),
            (np.flatnonzero(program.duals < -_ZERO), problem.row_upper),
        ):
            at = np.where(np.isfinite(bound), bound, problem.matrix @ program.values)[rows]
            program.set_row_bounds(rows, at, at)
    return program.values


def select(
    problem: Problem, is_integer: Mask, ranks: Ranks, max_gap: float
) -> tuple[Array, float, bool]:
    """The best solution, by how much its cost may exceed the optimum, and whether every search
    ended before its limit on work."""
    values = minimise_in_turn(problem, ranks.in_order)
    rounded = np.where(is_integer, np.ceil(values - _FEASIBLE), values)
    activity = problem.matrix @ rounded
    broken = (activity > problem.row_upper + _FEASIBLE) | (activity < problem.row_lower - _FEASIBLE)
    costly = np.abs(rounded - values) * sum(np.abs(rank) for rank in ranks.in_order) > _FEASIBLE

    rows = problem.matrix.shape[0]
    graph = sparse.block_array([[None, problem.matrix], [problem.matrix.T, None]], format="csr")
    row_part, column_part = np.split(csgraph.connected_components(graph)[1], [rows])
    gap_eur, is_complete = 0.0, True
    for part in np.union1d(row_part[broken], column_part[costly]):
        own = np.flatnonzero(column_part == part)
        search = _Search(problem.part(np.flatnonzero(row_part == part), own), is_integer[own])
        rounded[own], gap = search.run(ranks.of(own), values[own], max_gap)
        gap_eur, is_complete = gap_eur + gap, is_complete and search.is_complete
    final = minimise_in_turn(problem.fixed(is_integer, np.round(rounded)), ranks.in_order)
    return final, gap_eur, is_complete


class _Search:
    """Branch and bound on one independent part."""

    def __init__(self, problem: Problem, is_integer: Mask) -> None:
        self.program, self.is_exact = problem.program(), is_integer.sum() <= _EXACT_INTEGERS
        self.columns, self.is_complete = np.arange(len(is_integer)), True
        self.program.set_integer(self.columns[is_integer])
        self.highs = self.program.highs
        self.highs.setOptionValue("mip_max_nodes", _MAX_NODES)
        self.highs.setOptionValue("mip_abs_gap", 1e-7)
        self.highs.setOptionValue("mip_feasibility_tolerance", 1e-8)
        # These two take half the time of a large day, and find nothing that the others do not.
        self.highs.setOptionValue("mip_heuristic_run_feasibility_jump", False)
        self.highs.setOptionValue("mip_heuristic_run_root_reduced_cost", False)

    def run(self, ranks: Ranks, relaxed: Array, max_gap: float) -> tuple[Array, float]:
        rows = self.program.add_matrix(-np.inf, sparse.csr_array(np.array(ranks.before)), np.inf)
        cost = ranks.cost
        if self.is_exact:
            # Weights far below a cent a MW, the step in which prices are given.
            cost, max_gap = cost + sum(r * 1e-4 / 30**n for n, r in enumerate(ranks.ties)), 0.0
        # Whole numbers mostly reach what the relaxation does in the ranks before cost.
        reached = np.array([rank @ relaxed for rank in ranks.before])
        # A bound of exactly 0 lets presolve take out the row, which spans the part and slows it.
        slack = np.where(np.abs(reached) < _ZERO, -reached, _ZERO)
        self.program.set_row_bounds(rows, -np.inf, reached + slack)
        values = self._minimise(cost, max_gap)
        if values is None:
            self.program.set_row_bounds(rows, -np.inf, np.inf)
            for number, rank in enumerate(ranks.before):
                best = rank @ self._required(self._minimise(rank, 0.0))
                self.program.set_row_bounds(rows[[number]], -np.inf, best + _FEASIBLE)
            values = self._required(self._minimise(cost, max_gap))
        info = self.highs.getInfo()
        return values, max(info.objective_function_value - info.mip_dual_bound, 0.0)

    def _minimise(self, objective: Array, max_gap: float) -> Array | None:
        self.program.set_costs(self.columns, objective)
        self.highs.setOptionValue("mip_rel_gap", max_gap)
        self.highs.run()
        if self.highs.getModelStatus() == highspy.HighsModelStatus.kSolutionLimit:
            self.is_complete = False
        if self.highs.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
            return None
        return np.array(self.highs.getSolution().col_value)

    def _required(self, values: Array | None) -> Array:
        if values is None:
            status = self.highs.modelStatusToString(self.highs.getModelStatus())
            raise SolveError(f"HiGHS ended with '{status}'")
        return values
