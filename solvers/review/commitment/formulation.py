"""The variables and rows of committed units.

Output is floor x on, plus one part for each step of cost above the floor. A unit-hour is *closed*
at 0 or 1, which costs the programme nothing, until the search opens it.
"""

from dataclasses import dataclass, replace

import numpy as np

from solvers.arrays import Array, Index, Mask
from solvers.lp import ABSENT, Term, earlier
from solvers.review.commitment.envelope import Envelope
from solvers.review.commitment.schedules import Rules, cheapest
from solvers.review.dispatch import Dispatch, RowKind

_SNAP = 1e-7


@dataclass(frozen=True)
class Costs:
    """Step k of output ends at `step_end_mw[k]`. `guess_mw` is where output is expected."""

    on_eur: Array
    start_eur: Array
    stop_eur: Array
    step_end_mw: Array
    step_eur_per_mwh: Array
    guess_mw: Array


def _filled(ends: Array, output: Array | float) -> Array:
    """How much of each step an output takes."""
    return np.diff(np.minimum(ends, output), axis=0, prepend=0.0)


class Commitment:
    def __init__(self, dispatch: Dispatch, envelope: Envelope, points: Index, costs: Costs) -> None:
        self.dispatch, self.envelope, self.points = dispatch, envelope, points
        floor, hour = envelope.floor_mw, np.arange(dispatch.hours)[:, None]
        ends = np.minimum(costs.step_end_mw, envelope.available_mw)
        whole, below = _filled(ends, np.inf), _filled(ends, floor)
        self.width_mw = whole - below
        on_eur = costs.on_eur + (below * costs.step_eur_per_mwh).sum(axis=0)
        self.on = dispatch.offer(points, 0.0, 0.0, on_eur, injects=floor)
        self.start = dispatch.add_variables(hour, 0.0, 0.0, costs.start_eur + 0 * floor)
        self.stop = dispatch.add_variables(hour, 0.0, 0.0, costs.stop_eur + 0 * floor)
        # Until `close` is called, the steps alone stand for a unit that has no minimum.
        figures = (
            _filled(ends, envelope.forced_mw),
            whole * ~envelope.rules.must_be_off,
            costs.step_eur_per_mwh,
            _filled(ends, costs.guess_mw),
        )
        steps = zip(*figures, strict=True)
        self.steps = np.array([dispatch.offer(points, *step) for step in steps])
        self.output: list[Term] = [(self.on, floor), *((step, 1.0) for step in self.steps)]
        self.is_open: Mask = np.zeros(floor.shape, bool)
        self.rules: Rules = envelope.rules
        """The envelope's rules, and what the search has fixed."""
        self._switching = self._switching_rows()
        self._own = np.array([*self._step_rows(), *self._minimum_time_rows()])
        self._caps = np.array(self._cap_rows())
        self._ramps = np.array(self._ramp_rows())
        self._structural = np.r_[self._own[self._own != ABSENT], self._switching.ravel()]

    def close(self, on: Mask) -> None:
        """Set every unit-hour."""
        change = np.diff(1.0 * on, axis=0, prepend=self.envelope.was_on[None])
        for variables, value in ((self.on, on), (self.start, change), (self.stop, -change)):
            self.dispatch.bound(variables, np.maximum(value, 0.0), np.maximum(value, 0.0))
        self.dispatch.bound(self.steps, 0.0, self.width_mw * on)

    def open(self, wanted: Mask) -> bool:
        """Let the programme decide these unit-hours."""
        dispatch = self.dispatch
        new = wanted & ~self.is_open & ~self.rules.must_be_on & ~self.rules.must_be_off
        if not new.any():
            return False
        self.is_open |= new
        may_switch = new | np.vstack([np.zeros_like(new[:1]), new[:-1]])
        switches = np.r_[self.on[new], self.start[may_switch], self.stop[may_switch]]
        dispatch.bound(switches, 0.0, 1.0)
        dispatch.bound(self.steps[:, new], 0.0, self.width_mw[:, new])
        dispatch.join(np.r_[switches, self.steps[:, new].ravel()])
        # Minimum times seldom bind, and a cap implies the width of a single step.
        needs_width = new & ((self._caps[0] == ABSENT) | ((self.width_mw > 0).sum(axis=0) > 1))
        widths = self._own[: len(self.steps), needs_width]
        rows = [self._switching[may_switch], widths, self._caps[:, new]]
        dispatch.enforce(np.concatenate([each.ravel() for each in rows]))
        return True

    def enforce(self, unit_hours: Mask) -> None:
        """Put all the rows of these unit-hours in the programme."""
        families = np.concatenate([self._own, self._caps, self._ramps])
        self.dispatch.enforce(families[:, unit_hours].ravel())

    def fix(self, must_be_on: Mask, must_be_off: Mask) -> None:
        """Hold open unit-hours on or off, and release the others."""
        given = self.envelope.rules
        on, off = given.must_be_on | must_be_on, given.must_be_off | must_be_off
        changed = self.is_open & ((on != self.rules.must_be_on) | (off != self.rules.must_be_off))
        self.dispatch.bound(self.on[changed], on[changed], ~off[changed])
        self.rules = replace(given, must_be_on=on, must_be_off=off)

    def settle(self, is_on: Mask) -> float:
        """Solve with this schedule, and return the objective."""
        self.fix(is_on, ~is_on)
        self.dispatch.solve(is_last=False)
        return self.dispatch.objective_eur

    def on_share(self) -> Array:
        on = self.dispatch.accepted(self.on)
        return np.where(np.abs(on - on.round()) < _SNAP, on.round(), on)

    def output_mw(self) -> Array:
        on, steps = self.on_share(), self.dispatch.accepted(self.steps)
        return on * self.envelope.floor_mw + np.minimum(steps, on * self.width_mw).sum(axis=0)

    def best_response(self, rules: Rules | None = None) -> tuple[Mask, Array]:
        """Each unit's best schedule against the prices, and its *regret*: what it would gain over
        its schedule in the programme. The programme's cost less all regrets is a Lagrangian bound.
        """
        dispatch = self.dispatch
        reduced = dispatch.reduced_costs(without=self._structural)
        on_eur = reduced[self.on] + (np.minimum(reduced[self.steps], 0) * self.width_mw).sum(axis=0)
        best, cost = cheapest(rules or self.rules, on_eur, reduced[self.start], reduced[self.stop])
        own = np.array([self.on, self.start, self.stop, *self.steps])
        regret = (reduced[own] * dispatch.values[own]).sum(axis=(0, 1)) - cost
        # A unit that begins partly on is not described by its rules, and counts as at its best.
        return best, np.where(self.envelope.is_fractional, 0.0, regret)

    def _switching_rows(self) -> Index:
        """on - on before = start - stop."""
        first = np.zeros(self.on.shape)
        first[0] = self.envelope.was_on
        terms = [(self.on, 1.0), (earlier(self.on), -1.0), (self.start, -1.0), (self.stop, 1.0)]
        return self.dispatch.add_rows(first, terms, first)

    def _step_rows(self) -> list[Index]:
        """step <= its width x on."""
        return [
            self.dispatch.add_rows(-np.inf, [(step, 1.0), (self.on, -width)], 0.0, where=width > 0)
            for step, width in zip(self.steps, self.width_mw, strict=True)
        ]

    def _minimum_time_rows(self) -> list[Index]:
        """The starts that still hold <= on, and the stops that still hold <= 1 - on."""
        envelope, hour = self.envelope, np.arange(self.dispatch.hours)[:, None]

        def holding(switches: Index, until: Index) -> list[Term]:
            lags = range(int((until - hour).max()))
            return [(earlier(np.where(until > hour + n, switches, ABSENT), n), 1.0) for n in lags]

        up = [(self.on, -1.0), *holding(self.start, envelope.rules.on_until)]
        down = [(self.on, 1.0), *holding(self.stop, envelope.rules.off_until)]
        return [
            self.dispatch.add_rows(-np.inf, up, -envelope.held_on),
            self.dispatch.add_rows(-np.inf, down, 1.0 - envelope.held_off),
        ]

    def _cap_rows(self) -> list[Index]:
        """output <= available x on - what the cap takes off x start - the same x next stop.

        A unit that may run for a single MTU needs the two in separate rows.
        """
        envelope, available = self.envelope, self.envelope.available_mw
        at_start = available - envelope.start_cap_mw
        at_stop = np.vstack([available[:-1] - envelope.stop_cap_mw[1:], 0 * available[:1]])
        next_stop, is_brief = earlier(self.stop[::-1])[::-1], envelope.up_hours < 2
        room = [(self.on, envelope.floor_mw - available), *self.output[1:]]
        both = [*room, (self.start, at_start), (next_stop, at_stop * ~is_brief)]
        add = self.dispatch.add_rows
        return [
            add(-np.inf, both, 0.0, where=at_start + at_stop * ~is_brief > 0),
            add(-np.inf, [*room, (next_stop, at_stop)], 0.0, where=is_brief & (at_stop > 0)),
        ]

    def _ramp_rows(self) -> list[Index]:
        """rise <= ramp up x (on - start) + start cap x start - floor before x stop, and
        fall <= ramp down x (on - start) + stop cap x stop - floor x start."""
        envelope, ramps = self.envelope, self.envelope.ramps
        rows = []
        for sign, ramp, can_bind, at_start, at_stop in (
            (1.0, ramps.up_mw, ramps.up_can_bind, envelope.start_cap_mw, -ramps.floor_before_mw),
            (-1.0, ramps.down_mw, ramps.down_can_bind, -envelope.floor_mw, envelope.stop_cap_mw),
        ):
            terms, before = ramps.change(self.output, sign)
            terms += [(self.on, -ramp), (self.start, ramp - at_start), (self.stop, -at_stop)]
            where = can_bind.copy()
            # No cap row reaches back to the MTU before the period.
            where[0] |= (sign < 0) & (ramps.first_output_mw > envelope.was_on * at_stop[0])
            rows.append(self.dispatch.add_rows(-np.inf, terms, before, RowKind.BREAKABLE, where))
        return rows
