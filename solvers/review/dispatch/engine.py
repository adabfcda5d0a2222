"""The loop that grows a programme until its optimum is that of the whole dispatch."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from solvers.arrays import Array, Index, Mask
from solvers.lp import ABSENT, Program, Term
from solvers.review.dispatch.limits import HeldLimits, LimitFinder
from solvers.review.dispatch.rows import Entries, RowKind, Rows
from solvers.review.dispatch.slack import Slack
from solvers.review.dispatch.variables import Variables

_SHADOW_PRICE_TOLERANCE = 1e-6
_FIRST_BATCH, _BATCH_GROWTH = 30, 1.3
_MARGINAL_SHARE, _MARGINAL_EUR_PER_MWH = 0.03, 0.2
_SHADOW_PRICE_SWING = 10.0
"""How much faster than a price a limit's shadow price moves: the inverse of a PTDF."""
_MOST_EXITS, _LEAST_SIFTED, _COLUMNS_PER_LIMIT = 4, 10, 5


class Dispatch:
    """Variables inject at points; each area of `balance` sums to zero in every MTU.

    After `solve` it holds `values`, and the `injections` and `prices` at each point.
    """

    def __init__(
        self, balance: sparse.csr_array, fixed_mw: Array, violated: LimitFinder | None = None
    ) -> None:
        self.program, self.variables, self.rows = Program(), Variables(), Rows()
        self.hours, self.fixed_mw = len(fixed_mw), fixed_mw.astype(float)
        self.slack = Slack(self.program)
        self.extensions: list[Callable[[], bool]] = []
        """Each may add to a solved dispatch what it violates, and says whether it did."""
        self.constant_eur = self._objective_eur = 0.0
        self.values: Array = np.zeros(0)
        self.injections = self.prices = self._resting_mw = np.zeros_like(self.fixed_mw)
        self._balance, self._violated = sparse.csc_array(balance), violated
        self._limits = HeldLimits(self.program, self.variables, *fixed_mw.shape)
        self._joined = np.zeros(0, np.int64)
        self._rest_has_moved = True
        empty = sparse.csr_array((self.hours * balance.shape[0], 0))
        self._balance_rows = self.program.add_matrix(0.0, empty, 0.0).reshape(self.hours, -1)
        self.slack.add(self._balance_rows, 1.0, 1.0)
        self.slack.add(self._balance_rows, -1.0, 1.0)

    def offer(
        self,
        points: Index,
        lower: ArrayLike,
        upper: ArrayLike,
        cost: ArrayLike,
        resting: ArrayLike = 0.0,
        *,
        injects: ArrayLike = 1.0,
        from_start: bool = False,
    ) -> Index:
        """Variables for each MTU and point. `resting` is a guess at their values."""
        hour, shape = np.arange(self.hours)[:, None], (self.hours, len(points))
        figures = {"lower": lower, "upper": upper, "cost": cost, "rest": resting}
        return self._add(shape, from_start, **figures, hour=hour, point=points, coefficient=injects)

    def add_variables(
        self,
        hour: Index,
        lower: ArrayLike,
        upper: ArrayLike,
        cost: ArrayLike = 0.0,
        resting: ArrayLike = 0.0,
        *,
        from_start: bool = False,
    ) -> Index:
        """Variables that inject nothing, in the shape of the arguments."""
        figures = {"hour": hour, "lower": lower, "upper": upper, "cost": cost, "rest": resting}
        shape = np.broadcast_shapes(*map(np.shape, figures.values()))
        return self._add(shape, from_start, **figures, point=0, coefficient=0.0)

    def add_rows(
        self,
        lower: ArrayLike,
        terms: Iterable[Term],
        upper: ArrayLike,
        kind: RowKind = RowKind.PLAIN,
        where: Mask | bool = True,
    ) -> Index:
        """`lower <= sum of terms <= upper`, in the shape of the first term, and only `where`."""
        terms = list(terms)
        exists = np.broadcast_to(where, terms[0][0].shape)
        row = np.full(exists.shape, ABSENT)
        row[exists] = np.arange(exists.sum())
        low, high = (np.broadcast_to(bound, exists.shape)[exists] for bound in (lower, upper))
        row[exists] = self.add_sums(low, ((row, *term) for term in terms), high, kind)
        return row

    def add_sums(
        self,
        lower: ArrayLike,
        entries: Iterable[Entries],
        upper: ArrayLike,
        kind: RowKind = RowKind.PLAIN,
    ) -> Index:
        """One row per bound. The entries count the new rows from 0."""
        low, high = (bound.ravel() for bound in np.broadcast_arrays(lower, upper))
        return self.rows.add(low, entries, high, kind)

    def injected(self, hour: Index, factors: Array) -> tuple[list[Entries], Array]:
        """`factors @ injections[hour]`, as the entries of rows plus a constant for each."""
        variables, entries = self.variables, list[Entries]()
        for number in np.unique(hour):
            row = np.flatnonzero(hour == number)
            own = np.flatnonzero((variables.hour == number) & (variables.coefficient != 0))
            block = factors[row][:, variables.point[own]] * variables.coefficient[own]
            entries.append((row[:, None], own, np.where(np.abs(block) > 1e-9, block, 0.0)))
        return entries, (factors * self.fixed_mw[hour]).sum(axis=1)

    def bound(self, variables: Index, lower: ArrayLike, upper: ArrayLike) -> None:
        pool = self.variables
        pool.lower[variables], pool.upper[variables] = lower, upper
        is_held = pool.column[variables] != ABSENT
        held, outside = variables[is_held], variables[~is_held]
        self.program.set_bounds(pool.column[held], *pool.moves(held))
        rest = np.clip(pool.rest[outside], pool.lower[outside], pool.upper[outside])
        self._rest_has_moved |= bool((rest != pool.rest[outside]).any())
        pool.rest[outside] = rest

    @contextmanager
    def holding(self, variables: Index) -> Iterator[None]:
        """Keep these variables where they are for a while."""
        pool = self.variables
        lower, upper = pool.lower[variables], pool.upper[variables]
        at = self.accepted(variables) if len(self.values) else pool.rest[variables]
        self.bound(variables, at, at)
        yield
        self.bound(variables, lower, upper)

    def join(self, variables: Index) -> bool:
        """Give columns to those of these variables that have none and can move."""
        pool = self.variables
        new = variables[(pool.column[variables] == ABSENT)]
        new = np.unique(new[pool.lower[new] < pool.upper[new]])
        if not len(new):
            return False
        new = new[np.argsort(pool.hour[new], kind="stable")]
        balance = sparse.coo_array(self._balance[:, pool.point[new]])
        injector = new[balance.col]
        in_balance = self._balance_rows[pool.hour[injector], balance.row]
        entries = [(balance.data * pool.coefficient[injector], in_balance, balance.col)]
        entries += self._limits.admit(new)
        if len(self.rows.held):
            side = sparse.coo_array(self.rows.by_variable[:, new])
            held = self.rows.number[side.row] != ABSENT
            entries.append((side.data[held], self.rows.number[side.row[held]], side.col[held]))
        values, rows, columns = (np.concatenate(part) for part in zip(*entries, strict=True))
        matrix = sparse.csc_array((values, (rows, columns)), shape=(self.program.height, len(new)))
        matrix.eliminate_zeros()
        pool.column[new] = self.program.add_columns(pool.cost[new], *pool.moves(new), matrix)
        self._joined = np.concatenate([self._joined, new])
        return True

    def enforce(self, rows: Index) -> bool:
        """Put these rows in the programme."""
        side, pool = self.rows, self.variables
        rows = rows[rows != ABSENT]
        rows = rows[side.number[rows] == ABSENT]
        if not len(rows):
            return False
        block = side.matrix[rows]
        self.join(block[~side.has(rows, RowKind.WIDE)].indices)
        entries, resting = sparse.coo_array(block), block @ pool.rest
        held = pool.column[entries.col] != ABSENT
        matrix = sparse.csr_array(
            (entries.data[held], (entries.row[held], pool.column[entries.col[held]])),
            shape=(len(rows), self.program.width),
        )
        lower, upper = side.lower[rows] - resting, side.upper[rows] - resting
        side.number[rows] = added = self.program.add_matrix(lower, matrix, upper)
        is_breakable = side.has(rows, RowKind.BREAKABLE)
        self.slack.add(added[is_breakable & np.isfinite(lower)], 1.0)
        self.slack.add(added[is_breakable & np.isfinite(upper)], -1.0)
        return True

    def solve(
        self, also: Callable[[], bool] | None = None, *, is_last: bool = True, rough: bool = False
    ) -> None:
        """Solve, adding rows and variables until none is called for, and `also` adds nothing.

        Only the last solve has final prices. A rough one leaves out most sparse rows.
        """
        batch = float(_FIRST_BATCH)
        while True:
            self.enforce(self.rows.due())
            self._count_from_rest()
            self.program.solve()
            self._read()
            reduced, is_steadied = self.reduced_costs(), self.slack.is_steadying
            wanted = self.variables.wanted(reduced, int(batch))
            # Where no row ties MTUs together, steps are cheap, and sifting only adds rounds.
            if len(self.rows) and len(wanted) > self.hours:
                self.sift(reduced)
            grew = is_steadied and also is not None and also()
            grew = self.slack.follow(grew or len(wanted) > self.hours) or grew
            grew |= self.join(wanted)
            grew |= self._add_limits()
            grew |= self.enforce(self.rows.violated(self.values, rough))
            if not (
                grew
                or self.slack.release()
                or (not rough and any(extend() for extend in self.extensions))
                or (also is not None and also())
                or (not rough and self.slack.raise_penalty(is_last))
                or (is_last and self.slack.retire())
            ):
                return
            batch = min(batch * _BATCH_GROWTH, 1e6)

    def sift(self, reduced_cost: Array) -> None:
        """Take out of a solved programme the limits that are far from binding, and the variables
        that are far from marginal, which rest where they are. Each slows every simplex step."""
        pool, joined, side = self.variables, self._joined, self.rows
        price = np.abs(pool.cost[joined] - reduced_cost[joined])
        is_idle = np.abs(reduced_cost[joined]) > _MARGINAL_SHARE * price + _MARGINAL_EUR_PER_MWH
        is_idle &= (pool.coefficient[joined] != 0) & (pool.exits[joined] < _MOST_EXITS)
        tight = side.held[~side.has(side.held, RowKind.WIDE)]
        is_idle &= ~np.isin(joined, side.matrix[tight].indices, kind="table")
        idle, rows = joined[is_idle], self._limits.idle(self.injections)
        if len(idle) + _COLUMNS_PER_LIMIT * len(rows) < _LEAST_SIFTED * self.hours:
            return
        column = self.program.drop_columns(np.r_[pool.column[idle], self.slack.of_rows(rows)])
        row = self.program.drop_rows(rows)
        pool.column[joined], self._joined = column[pool.column[joined]], joined[~is_idle]
        side.number[side.held] = row[side.number[side.held]]
        pool.rest[idle] = self.accepted(idle)
        pool.exits[idle] += 1
        self.slack.renumber(column, row)
        self._limits.renumber(row)
        self._rest_has_moved = True

    def accepted(self, variables: Index) -> Array:
        pool = self.variables
        return np.clip(self.values[variables], pool.lower[variables], pool.upper[variables])

    def reduced_costs(self, without: Index | None = None) -> Array:
        """Each variable's cost less what it earns at the prices, but for those of some rows."""
        pool, rows = self.variables, self.rows.held
        price = self.prices.ravel()[pool.hour * self.prices.shape[1] + pool.point]
        reduced = pool.cost - pool.coefficient * price
        if without is not None:
            rows = rows[~np.isin(rows, without, kind="table")]
        return reduced - self.rows.worth(self.program.duals, rows) if len(rows) else reduced

    @property
    def offset_eur(self) -> float:
        """What the programme's objective leaves out."""
        return self.constant_eur + float(self.variables.cost @ self.variables.rest)

    @property
    def objective_eur(self) -> float:
        return self._objective_eur

    @property
    def cost_eur(self) -> float:
        """The objective without the penalties on slack."""
        return self.objective_eur - self.slack.cost_eur

    def shadow_prices(self) -> tuple[Index, Index, Array]:
        """The MTU, key and shadow price of each limit that has one."""
        hour, key, price = self._limits.shadow_prices()
        binding = price > _SHADOW_PRICE_TOLERANCE
        return hour[binding], key[binding], price[binding]

    def _add(self, shape: tuple[int, ...], from_start: bool, **figures: ArrayLike) -> Index:
        added = self.variables.add(shape, **figures)
        self.rows.widen(len(self.variables))
        self._rest_has_moved = True
        if from_start:
            self.join(added.ravel())
        return added

    def _injections(self, variables: Index | slice, values: Array) -> Array:
        pool, shape = self.variables, self.fixed_mw.shape
        cell = pool.hour[variables] * shape[1] + pool.point[variables]
        weights = pool.coefficient[variables] * values
        return np.bincount(cell, weights, self.fixed_mw.size).reshape(shape).astype(float)

    def _count_from_rest(self) -> None:
        if not self._rest_has_moved:
            return
        self._rest_has_moved = False
        self._resting_mw = self.fixed_mw + self._injections(slice(None), self.variables.rest)
        needed = -(self._balance @ self._resting_mw.T).T
        self.program.set_row_bounds(self._balance_rows, needed, needed)
        self._limits.rest_at(self._resting_mw)
        side, held = self.rows, self.rows.held
        resting = side.matrix[held] @ self.variables.rest
        bounds = side.lower[held] - resting, side.upper[held] - resting
        self.program.set_row_bounds(side.number[held], *bounds)

    def _read(self) -> None:
        moved = self.program.values[self.variables.column[self._joined]]
        self._objective_eur = self.program.objective + self.offset_eur
        self.values = self.variables.rest.copy()
        self.values[self._joined] += moved
        self.injections = self._resting_mw + self._injections(self._joined, moved)
        duals = self.program.duals[self._balance_rows]
        self.prices = np.ascontiguousarray((self._balance.T @ duals.T).T)
        self._limits.add_prices(self.prices)

    def _add_limits(self) -> bool:
        if self._violated is None:
            return False
        self._count_from_rest()
        added = self._limits.add(self._violated(self.injections), self._resting_mw)
        self.slack.add(added, -1.0, _SHADOW_PRICE_SWING)
        return len(added) > 0
