"""Remedial actions that wait until a contingency has happened (BZR Art. 9(2))."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from solvers.arrays import Array, Figure, Index
from solvers.grid.outages import INTACT, Overloads
from solvers.review.dispatch import ROW_TOLERANCE_MW, Dispatch, Entries, RowKind
from solvers.review.moves import TIE_BREAK_EUR_PER_MWH
from solvers.review.rooms import Rooms
from solvers.review.security import VIOLATION_TOLERANCE_MW, Violations, analyse
from solvers.review.settings import CurativeSettings
from solvers.review.system import Schedule, System, injections

_LIMITS_PER_ROUND = 10
_SMALLEST_CHANGE = 1e-7
_SIGNS = (1.0, -1.0)
_NO_LABELS = pl.DataFrame(schema={"action": pl.String, "action_kind": pl.String})


@dataclass(frozen=True)
class Lever:
    """One kind of action. `labels` has the `action` and `action_kind` of each of `points`, and
    `reach` how far each can go up and down in time, by MTU."""

    labels: pl.DataFrame
    points: Index
    rooms: Rooms
    reach: tuple[Figure, Figure]


@dataclass(frozen=True)
class Actions:
    """One entry per MTU, outage and action."""

    hour: Index
    outage: Index
    labels: pl.DataFrame
    point: Index
    change: Array

    @staticmethod
    def gathered(days: list["Actions"]) -> "Actions":
        none = np.zeros(0, np.int64)
        parts = [Actions(none, none, _NO_LABELS, none, np.zeros(0)), *days]
        arrays = {
            name: np.concatenate([getattr(part, name) for part in parts])
            for name in ("hour", "outage", "point", "change")
        }
        return Actions(labels=pl.concat(part.labels for part in parts), **arrays)


def with_temporary_limits(system: System, settings: CurativeSettings) -> System:
    """The system as it is secured before any curative action has taken effect."""
    if not settings.actions:
        return system
    return replace(system, frm_mw=system.fmax_mw - settings.temporary_limit_share * system.limit_mw)


def remaining_violations(system: System, schedule: Schedule, actions: Actions) -> Violations:
    """The security analysis of a schedule whose curative actions are taken."""
    found = analyse(system, schedule)
    if not len(actions.hour):
        return found
    over = _remaining_overloads(
        system, injections(system, schedule), actions, VIOLATION_TOLERANCE_MW
    )
    return replace(found, overloads=over)


def _remaining_overloads(
    system: System, injected: Array, actions: Actions, tolerance_mw: float
) -> Overloads:
    """The flows above their limits once the actions have been taken."""
    outages, count = system.outages, len(system.outages.names)
    plans, plan = np.unique(actions.hour * count + actions.outage, return_inverse=True)
    hour, outage = np.divmod(plans, count)
    changed = injected[hour]
    np.add.at(changed, (plan, actions.point), actions.change)
    limit, offset = system.limit_mw, system.flow_offset_mw
    before = outages.overloads(injected, limit, tolerance_mw, offset)
    after = outages.overloads(changed, limit[hour], tolerance_mw, offset[hour])
    stays, is_own = (
        ~np.isin(before.hour * count + before.outage, plans),
        after.outage == outage[after.hour],
    )
    after = replace(after, hour=hour[after.hour])
    return Overloads(
        *(np.r_[vars(before)[name][stays], vars(after)[name][is_own]] for name in vars(before))
    )


class CurativePlans:
    """Extends a dispatch with actions for each MTU and contingency that turns out to need some."""

    def __init__(self, dispatch: Dispatch, system: System, levers: list[Lever]) -> None:
        self._dispatch, self._system, self._levers = dispatch, system, levers
        self._labels = pl.concat([_NO_LABELS, *(lever.labels for lever in levers)])
        self._points = np.concatenate([np.zeros(0, np.int64), *(each.points for each in levers)])
        self._plans: dict[tuple[int, int], int] = {}
        self._moves = np.zeros((2, 0, len(self._points)), np.int64)
        """Upward and downward, by plan and action."""
        self._limits: set[tuple[int, ...]] = set()

    def actions(self) -> Actions:
        up, down = self._dispatch.accepted(self._moves)
        plan, action = np.nonzero(np.abs(up - down) > _SMALLEST_CHANGE)
        hour, outage = np.array(list(self._plans), np.int64).reshape(-1, 2)[plan].T
        change = (up - down)[plan, action]
        return Actions(hour, outage, self._labels[action], self._points[action], change)

    def extend(self) -> bool:
        """flow after the contingency + what its actions change <= the limit."""
        dispatch, system = self._dispatch, self._system
        over = _remaining_overloads(system, dispatch.injections, self.actions(), ROW_TOLERANCE_MW)
        keys = np.column_stack([over.hour, over.outage, over.element, over.flow_mw < 0])
        excess = np.abs(over.flow_mw) - system.limit_mw[over.hour, over.element]
        chosen: dict[int, list[tuple[int, ...]]] = {}
        for key in map(tuple, keys[np.argsort(-excess, kind="stable")].tolist()):
            if key not in self._limits and len(chosen.setdefault(key[0], [])) < _LIMITS_PER_ROUND:
                chosen[key[0]].append(key)
        new = sorted(key for of_hour in chosen.values() for key in of_hour)
        if not new:
            return False
        self._limits.update(new)
        self._plan(sorted({(h, o) for h, o, *_ in new if o != INTACT} - set(self._plans)))

        hour, outage, element, is_opposite = np.array(new).T
        sign = 1.0 - 2.0 * is_opposite
        factors = sign[:, None] * system.outages.sensitivity(element, outage)
        entries, fixed = dispatch.injected(hour, factors)
        row = np.flatnonzero(outage != INTACT)
        plan = [self._plans[hour[number], outage[number]] for number in row]
        for way, moves in zip(_SIGNS, self._moves, strict=True):
            effect = way * factors[row][:, self._points]
            entries.append((row[:, None], moves[plan], np.where(np.abs(effect) > 1e-9, effect, 0)))
        offset = sign * system.outages.offset(system.flow_offset_mw, hour, element, outage)
        kind = RowKind.AT_ONCE | RowKind.WIDE | RowKind.BREAKABLE
        dispatch.add_sums(-np.inf, entries, system.limit_mw[hour, element] - offset - fixed, kind)
        return True

    def _plan(self, cases: list[tuple[int, int]]) -> None:
        """Each move <= its room, and the moves of a synchronous area sum to zero."""
        if not cases:
            return
        dispatch, system, grid = self._dispatch, self._system, self._system.grid
        hour, outage = np.array(cases).T
        self._plans |= {case: len(self._plans) + n for n, case in enumerate(cases)}
        is_left = np.array([~np.isin(self._points, system.outages.lost_points(o)) for o in outage])
        moves = np.zeros((2, len(cases), len(self._points)), np.int64)
        ends = np.cumsum([len(lever.points) for lever in self._levers], dtype=int)
        for lever, end in zip(self._levers, ends, strict=True):
            own = slice(end - len(lever.points), end)
            for way, room in enumerate(lever.rooms):
                reach = np.broadcast_to(lever.reach[way], room.constant.shape)[hour]
                moves[way, :, own] = move = dispatch.add_variables(
                    hour[:, None], 0.0, np.where(is_left[:, own], reach, 0.0), TIE_BREAK_EUR_PER_MWH
                )
                terms = [(v[hour], -np.broadcast_to(f, v.shape)[hour]) for v, f in room.terms]
                dispatch.add_rows(
                    -np.inf, [(move, 1.0), *terms], room.constant[hour], where=reach > 0
                )
        self._moves = np.concatenate([self._moves, moves], axis=1)
        balance = grid.balance_by(grid.island, grid.islands)[:, self._points].toarray()
        row = np.arange(len(cases) * grid.islands).reshape(len(cases), -1, 1)
        entries: list[Entries] = [
            (row, move[:, None], way * balance) for way, move in zip(_SIGNS, moves, strict=True)
        ]
        dispatch.add_sums(np.zeros(row.size), entries, 0.0, RowKind.AT_ONCE | RowKind.WIDE)
