"""A linear programme that is built from arrays, and stays warm while it grows."""

from collections.abc import Iterable

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from solvers.arrays import Array, Index
from solvers.errors import SolveError

ABSENT = -1
"""Stands for a column that does not exist, such as the one before the first MTU."""

Term = tuple[Index, ArrayLike]
"""Columns and their coefficients, one of each per row."""

_SOLVED = (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kModelEmpty)
_DEVEX = 1
_FEW_STEPS, _ANY_STEPS = 100, 2**31 - 1
_BRANCHING = {
    "simplex_dual_edge_weight_strategy": -1,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_heuristic_run_feasibility_jump": False,
    # A search starts from a good schedule. These two take half its time, and seldom better it.
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


class Program:
    """A minimisation on HiGHS. After `solve`, it holds `values`, `duals` and `objective`."""

    def __init__(self) -> None:
        self.highs = highspy.Highs()
        self.highs.setOptionValue("output_flag", False)
        self.highs.setOptionValue("parallel", "off")
        # Steepest-edge weights would be computed afresh after every added row.
        self.highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
        self.values: Array = np.zeros(0)
        self.duals: Array = np.zeros(0)
        self.objective = 0.0

    @property
    def width(self) -> int:
        return int(self.highs.getNumCol())

    @property
    def height(self) -> int:
        return int(self.highs.getNumRow())

    def add_columns(
        self,
        cost: ArrayLike,
        lower: ArrayLike,
        upper: ArrayLike,
        entries: sparse.csc_array | None = None,
    ) -> Index:
        """Add columns, and return their numbers in the shape of the arguments."""
        shape = np.broadcast_shapes(np.shape(cost), np.shape(lower), np.shape(upper))
        count, first = int(np.prod(shape)), self.width
        if entries is None:
            entries = sparse.csc_array((1, count))
        if count:
            figures = (_flat(figure, shape) for figure in (cost, lower, upper))
            _require(self.highs.addCols(count, *figures, *_packed(entries)))
        return np.arange(first, first + count).reshape(shape)

    def add_unit_columns(
        self, rows: Index, sign: float, cost: ArrayLike, lower: float, upper: float
    ) -> Index:
        """Add one column to each of these rows."""
        entries = sparse.csc_array(
            (np.full(rows.size, sign), rows.ravel(), np.arange(rows.size + 1)),
            shape=(self.height, rows.size),
        )
        return self.add_columns(_flat(cost, (rows.size,)), lower, upper, entries)

    def add_rows(self, lower: ArrayLike, terms: Iterable[Term], upper: ArrayLike) -> Index:
        """Add `lower <= sum of terms <= upper`, in the shape of the first term's columns."""
        terms = list(terms)
        shape = terms[0][0].shape
        count = int(np.prod(shape))
        columns = np.concatenate([np.broadcast_to(c, shape).ravel() for c, _ in terms])
        values = np.concatenate([_flat(value, shape) for _, value in terms])
        rows = np.tile(np.arange(count), len(terms))
        kept = (columns != ABSENT) & (values != 0)
        matrix = sparse.csr_array(
            (values[kept], (rows[kept], columns[kept])), shape=(count, self.width)
        )
        return self.add_matrix(_flat(lower, shape), matrix, _flat(upper, shape)).reshape(shape)

    def add_sums(
        self, lower: ArrayLike, terms: Iterable[tuple[Index, Index, ArrayLike]], upper: ArrayLike
    ) -> Index:
        """Add one row per bound. A term gives, for each of its entries, the row among the new
        ones, the column and the coefficient."""
        (count,) = np.broadcast_shapes(np.shape(lower), np.shape(upper))
        entries = [(row, column, _flat(value, row.shape)) for row, column, value in terms]
        rows, columns, values = (np.concatenate(part) for part in zip(*entries, strict=True))
        matrix = sparse.csr_array((values, (rows, columns)), shape=(count, self.width))
        matrix.eliminate_zeros()
        return self.add_matrix(lower, matrix, upper)

    def add_matrix(self, lower: ArrayLike, matrix: sparse.csr_array, upper: ArrayLike) -> Index:
        """Add `lower <= matrix @ columns <= upper`."""
        count, first = matrix.shape[0], self.height
        if count:
            bounds = _flat(lower, (count,)), _flat(upper, (count,))
            _require(self.highs.addRows(count, *bounds, *_packed(matrix)))
        return np.arange(first, first + count)

    def drop_columns(self, columns: Index) -> Index:
        """Delete columns, and return the new number of each old one."""
        number = _renumbered(self.width, columns)
        _require(self.highs.deleteCols(columns.size, _numbers(np.sort(columns))))
        self.values = np.delete(self.values, columns)
        return number

    def drop_rows(self, rows: Index) -> Index:
        """Delete rows, and return the new number of each old one."""
        number = _renumbered(self.height, rows)
        _require(self.highs.deleteRows(rows.size, _numbers(np.sort(rows))))
        self.duals = np.delete(self.duals, rows)
        return number

    def set_bounds(self, columns: Index, lower: ArrayLike, upper: ArrayLike) -> None:
        bounds = _flat(lower, columns.shape), _flat(upper, columns.shape)
        _require(self.highs.changeColsBounds(columns.size, _numbers(columns), *bounds))

    def set_row_bounds(self, rows: Index, lower: ArrayLike, upper: ArrayLike) -> None:
        bounds = _flat(lower, rows.shape), _flat(upper, rows.shape)
        _require(self.highs.changeRowsBounds(rows.size, _numbers(rows), *bounds))

    def set_integer(self, columns: Index) -> None:
        kinds = np.ones(columns.size, np.uint8)
        _require(self.highs.changeColsIntegrality(columns.size, _numbers(columns), kinds))

    def set_costs(self, columns: Index, cost: ArrayLike) -> None:
        costs = _flat(cost, columns.shape)
        _require(self.highs.changeColsCost(columns.size, _numbers(columns), costs))

    def solve(self) -> None:
        """Solve from the last basis, or afresh if that ends in numerical trouble."""
        status = self._run(_FEW_STEPS if self.highs.getBasis().valid else _ANY_STEPS)
        if status == highspy.HighsModelStatus.kIterationLimit:
            self._rescale()
            status = self._run(_ANY_STEPS)
        if status not in _SOLVED:
            self.highs.clearSolver()
            status = self._run(_ANY_STEPS)
        if status not in _SOLVED:
            raise SolveError(f"HiGHS ended with '{self.highs.modelStatusToString(status)}'")
        solution = self.highs.getSolution()
        self.values = np.fromiter(solution.col_value, float, self.width)
        self.duals = np.fromiter(solution.row_dual, float, self.height)
        self.objective = float(self.highs.getObjectiveValue())

    def branch(self, integers: Index, held: Index, gap: float, nodes: int) -> tuple[Array, float]:
        """Branch and bound on a copy, from the last solution, with the `held` columns kept there.

        Returns the best values, and the bound. Only the gap and the count of nodes stop it.
        """
        copy = Program()
        copy.highs.passModel(self.highs.getLp())
        copy.set_bounds(held, self.values[held], self.values[held])
        copy.set_integer(integers)
        options = {"mip_rel_gap": 0.0, "mip_abs_gap": gap, "mip_max_nodes": nodes, **_BRANCHING}
        for name, value in options.items():
            _require(copy.highs.setOptionValue(name, value))
        copy.highs.setSolution(self.width, _numbers(np.arange(self.width)), self.values)
        copy.highs.run()
        solution, bound = copy.highs.getSolution(), copy.highs.getInfo().mip_dual_bound
        if not solution.value_valid or not integers.size:
            return self.values, -np.inf
        return np.fromiter(solution.col_value, float, self.width), bound

    def reduced_costs(self) -> Array:
        return np.fromiter(self.highs.getSolution().col_dual, float, self.width)

    def _run(self, steps: int) -> highspy.HighsModelStatus:
        self.highs.setOptionValue("simplex_iteration_limit", steps)
        self.highs.run()
        return self.highs.getModelStatus()

    def _rescale(self) -> None:
        """HiGHS decides on scaling when it first sees a model, and ours then is nearly empty.
        Grown and unscaled, it takes several times the steps."""
        basis = self.highs.getBasis()
        self.highs.passModel(self.highs.getLp())
        if basis.valid:
            self.highs.setBasis(basis)


def earlier(columns: Index, hours: int = 1) -> Index:
    """The same columns some MTUs before."""
    shifted = np.full_like(columns, ABSENT)
    shifted[hours:] = columns[: max(len(columns) - hours, 0)]
    return shifted


def _renumbered(count: int, dropped: Index) -> Index:
    is_kept = np.ones(count, bool)
    is_kept[dropped] = False
    return np.where(is_kept, np.cumsum(is_kept) - 1, ABSENT)


def _flat(values: ArrayLike, shape: tuple[int, ...]) -> Array:
    return np.ascontiguousarray(np.broadcast_to(np.asarray(values, float), shape)).ravel()


def _numbers(columns: Index) -> np.ndarray:
    return columns.ravel().astype(np.int32)


def _packed(matrix: sparse.csr_array | sparse.csc_array) -> tuple:
    return matrix.nnz, _numbers(matrix.indptr[:-1]), _numbers(matrix.indices), matrix.data


def _require(status: highspy.HighsStatus) -> None:
    if status == highspy.HighsStatus.kError:
        raise SolveError("HiGHS refused a figure of the model as infinite or not a number")
