"""The least-cost dispatch that every step of the chain solves, whether by zone or by node.

Few limits bind and few offers move, so the programme starts almost empty. A limit joins it when
it is violated, and an offer when the prices call for it. When neither happens, the optimum of the
small programme is that of the whole one.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from solvers.arrays import Array, Index, Mask, totals
from solvers.lp import ABSENT, Program

ROW_TOLERANCE_MW = 1e-5
_PRICE_TOLERANCE = 1e-6
_ROOM_TOLERANCE_MW = 1e-9
_NEGLIGIBLE_FACTOR = 1e-9
# A low penalty keeps early prices sane. It rises for as long as any slack is in use.
_FIRST_PENALTY, _PENALTY_STEP, _LAST_PENALTY = 1e3, 20.0, 1e8
_FIRST_BATCH, _BATCH_GROWTH = 30, 1.3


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

    columns: Index
    points: Index
    coefficients: Array
    rows: Index
    keys: Index
    factors: Array


class Dispatch:
    """Offers and units inject at points; each area of `balance` sums to zero in every MTU."""

    def __init__(
        self, balance: sparse.csr_array, fixed_mw: Array, violated: LimitFinder | None = None
    ) -> None:
        self.program = Program()
        self.hours = len(fixed_mw)
        self._balance = sparse.csc_array(balance)
        self._resting_mw = fixed_mw.astype(float)
        self._violated = violated
        none, points = np.zeros(0, np.int64), fixed_mw.shape[1]
        self._hours = [
            _Hour(none, none, np.zeros(0), none, none, np.zeros((0, points))) for _ in fixed_mw
        ]
        self._offered: list[tuple[np.ndarray, ...]] = []
        self._slacks = none
        self._penalty = _FIRST_PENALTY
        self._is_open = False
        self.constant_eur = 0.0
        self.injections = self.prices = np.zeros_like(self._resting_mw)

    def offer(
        self,
        points: Index,
        lower: ArrayLike,
        upper: ArrayLike,
        cost: ArrayLike,
        resting: ArrayLike = 0.0,
        *,
        from_start: bool = False,
    ) -> slice:
        """Offer to inject between two bounds in each MTU. `resting` is a guess at how much."""
        shape = self.hours, len(points)
        first = sum(len(offered[0]) for offered in self._offered)
        figures = [np.broadcast_to(np.asarray(f, float), shape) for f in (lower, upper, cost)]
        rest = np.clip(resting, figures[0], figures[1])
        self._offered.append((points, *figures, rest, np.full(shape, from_start)))
        return slice(first, first + len(points))

    def inject(self, columns: Index, points: Index, coefficient: ArrayLike) -> None:
        """Let columns of the programme, one row of them per MTU, inject at these points."""
        coefficients = np.broadcast_to(np.asarray(coefficient, float), columns.shape)
        for held, own, factor in zip(self._hours, columns, coefficients, strict=True):
            kept = (own != ABSENT) & (factor != 0)
            _extend(held, own[kept], points[kept], factor[kept])

    def add_slack(self, rows: Index, sign: float) -> Index:
        """Let these rows be broken, at a price above any real cost."""
        count = rows.size
        entries = sparse.csc_array(
            (np.full(count, sign), rows.ravel(), np.arange(count + 1)),
            shape=(self.program.height, count),
        )
        added = self.program.add_columns(np.full(count, self._penalty), 0.0, np.inf, entries)
        self._slacks = np.r_[self._slacks, added]
        return added.reshape(rows.shape)

    def solve(self) -> None:
        """Solve, adding limits and offers until none is called for."""
        if not self._is_open:
            self._open()
        batch = float(_FIRST_BATCH)
        while True:
            self.program.solve()
            self._read()
            grew = self._add_offers(self._wanted(int(batch)))
            if not (self._add_limits() | grew or self._raise_penalty() or self._retire_slack()):
                return
            batch = min(batch * _BATCH_GROWTH, 1e6)

    def accepted(self, offers: slice) -> Array:
        """What these offers inject."""
        moved = np.r_[self.program.values, 0.0][self._column[:, offers]]
        accepted = self._rest[:, offers] + moved
        return np.clip(accepted, self._lower[:, offers], self._upper[:, offers])

    @property
    def cost_eur(self) -> float:
        """The objective without the penalties on slack."""
        penalties = self._penalty * self.program.values[self._slacks].sum()
        return self.program.objective + self.constant_eur - float(penalties)

    def shadow_prices(self) -> tuple[Index, Index, Array]:
        """The MTU, key and shadow price of each limit that has one."""
        hour = np.repeat(np.arange(self.hours), [len(held.rows) for held in self._hours])
        key = np.concatenate([held.keys for held in self._hours])
        price = -self.program.duals[np.concatenate([held.rows for held in self._hours])]
        binding = price > _PRICE_TOLERANCE
        return hour[binding], key[binding], price[binding]

    def _open(self) -> None:
        self._is_open = True
        self._points, self._lower, self._upper, self._cost, self._rest, from_start = (
            np.concatenate(part, axis=-1) for part in zip(*self._offered, strict=True)
        )
        self._offered.clear()
        self._column = np.full(self._rest.shape, ABSENT)
        self._rise, self._fall = self._upper - self._rest, self._rest - self._lower
        self._resting_mw += totals(self._rest, self._points, self._resting_mw.shape[1])
        self.constant_eur += float((self._cost * self._rest).sum())
        hour, columns, points, coefficients = self._injectors()
        areas = self._balance.shape[0]
        entries = sparse.coo_array(self._balance[:, points])
        matrix = sparse.csr_array(
            (
                entries.data * coefficients[entries.col],
                (hour[entries.col] * areas + entries.row, columns[entries.col]),
            ),
            shape=(self.hours * areas, self.program.width),
        )
        needed = -(self._balance @ self._resting_mw.T).T.ravel()
        self._balance_rows = self.program.add_matrix(needed, matrix, needed).reshape(-1, areas)
        self.add_slack(self._balance_rows, 1.0)
        self.add_slack(self._balance_rows, -1.0)
        self._add_offers(from_start)

    def _injectors(self) -> tuple[Index, Index, Index, Array]:
        return (
            np.repeat(np.arange(self.hours), [len(held.columns) for held in self._hours]),
            np.concatenate([held.columns for held in self._hours]),
            np.concatenate([held.points for held in self._hours]),
            np.concatenate([held.coefficients for held in self._hours]),
        )

    def _read(self) -> None:
        hour, columns, points, coefficients = self._injectors()
        shape, duals = self._resting_mw.shape, self.program.duals
        moved = np.bincount(
            hour * shape[1] + points, coefficients * self.program.values[columns], np.prod(shape)
        )
        self.injections = self._resting_mw + moved.reshape(shape)
        self.prices = np.ascontiguousarray((self._balance.T @ duals[self._balance_rows].T).T)
        for prices, held in zip(self.prices, self._hours, strict=True):
            if len(held.rows):
                prices += duals[held.rows] @ held.factors

    def _wanted(self, batch: int) -> Mask:
        """In each MTU, the offers outside the programme that gain most by rising or by falling."""
        margin = self.prices[:, self._points] - self._cost
        wanted = np.zeros(margin.shape, bool)
        for gain, room in ((margin, self._rise), (-margin, self._fall)):
            gains = (gain > _PRICE_TOLERANCE) & (room > _ROOM_TOLERANCE_MW)
            for hour in np.flatnonzero(gains.sum(axis=1) > batch):
                found = np.flatnonzero(gains[hour])
                worth = gain[hour, found] * np.sqrt(room[hour, found])
                gains[hour, found[np.argpartition(worth, -batch)[:-batch]]] = False
            wanted |= gains
        return wanted

    def _add_offers(self, wanted: Mask) -> bool:
        hour, offer = np.nonzero(wanted)
        if not len(hour):
            return False
        points, first = self._points[offer], self.program.width
        balance = sparse.coo_array(self._balance[:, points])
        entries = [(balance.data, self._balance_rows[hour[balance.col], balance.row], balance.col)]
        for held, new in self._by_hour(hour):
            if len(held.rows):
                block = held.factors[:, points[new]].T
                column, row = np.nonzero(np.abs(block) > _NEGLIGIBLE_FACTOR)
                entries.append((block[column, row], held.rows[row], new[column]))
            _extend(held, first + new, points[new], np.ones(len(new)))
        values, rows, columns = (np.concatenate(part) for part in zip(*entries, strict=True))
        matrix = sparse.csc_array((values, (rows, columns)), shape=(self.program.height, len(hour)))
        self._column[wanted] = self.program.add_columns(
            self._cost[wanted], -self._fall[wanted], self._rise[wanted], matrix
        )
        self._rise[wanted] = self._fall[wanted] = 0.0
        return True

    def _add_limits(self) -> bool:
        if self._violated is None:
            return False
        found, first = self._violated(self.injections), self.program.height
        values, columns, lengths, upper = [], [], [], []
        count = 0
        for held, new in self._by_hour(found.hour):
            new = new[(found.key[new, None] != held.keys).all(axis=1)]
            if not len(new):
                continue
            factors = found.factors[new]
            block = factors[:, held.points] * held.coefficients
            kept = np.abs(block) > _NEGLIGIBLE_FACTOR
            values.append(block[kept])
            columns.append(np.broadcast_to(held.columns, block.shape)[kept])
            lengths.append(kept.sum(axis=1))
            upper.append(found.limit_mw[new] - factors @ self._resting_mw[found.hour[new[0]]])
            held.rows = np.r_[held.rows, first + count + np.arange(len(new))]
            held.keys = np.r_[held.keys, found.key[new]]
            held.factors = np.concatenate([held.factors, factors])
            count += len(new)
        if count:
            starts = np.r_[0, np.cumsum(np.concatenate(lengths))]
            matrix = sparse.csr_array(
                (np.concatenate(values), np.concatenate(columns), starts),
                shape=(count, self.program.width),
            )
            self.add_slack(self.program.add_matrix(-np.inf, matrix, np.concatenate(upper)), -1.0)
        return count > 0

    def _by_hour(self, hour: Index) -> list[tuple[_Hour, Index]]:
        """The entries of each MTU, given their MTUs in order."""
        starts = np.searchsorted(hour, np.arange(self.hours + 1))
        return [
            (held, np.arange(start, end))
            for held, start, end in zip(self._hours, starts, starts[1:], strict=False)
            if end > start
        ]

    def _raise_penalty(self) -> bool:
        in_use = self.program.values[self._slacks].max(initial=0.0) > ROW_TOLERANCE_MW / 10
        if not in_use or self._penalty >= _LAST_PENALTY:
            return False
        self._penalty *= _PENALTY_STEP
        self.program.set_costs(self._slacks, self._penalty)
        return True

    def _retire_slack(self) -> bool:
        """Take out slack that is unused yet sets a price, as where load just equals capacity."""
        unused = self._slacks[self.program.values[self._slacks] <= 1e-9]
        marginal = unused[self.program.reduced_costs()[unused] < self._penalty * 1e-6]
        if not len(marginal):
            return False
        self.program.set_bounds(marginal, 0.0, 0.0)
        self.program.set_costs(marginal, 0.0)
        self._slacks = np.setdiff1d(self._slacks, marginal)
        return True


def _extend(held: _Hour, columns: Index, points: Index, coefficients: Array) -> None:
    held.columns = np.concatenate([held.columns, columns])
    held.points = np.concatenate([held.points, points])
    held.coefficients = np.concatenate([held.coefficients, coefficients])
