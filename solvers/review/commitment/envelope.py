"""What the committed units may do in a period, given the state that they begin it in."""

from dataclasses import replace

import numpy as np

from solvers.arrays import Array, Index, Mask
from solvers.review.commitment.schedules import Rules, cheapest
from solvers.review.ramps import Ramps
from solvers.review.system import State, System

_TOLERANCE = 1e-6


class Envelope:
    """Of some of the committed units. Each is kept off where `wish_off`, if it can be."""

    def __init__(
        self, system: System, state: State, chosen: Index, wish_off: Mask | bool = False
    ) -> None:
        committed, hours = system.commitments, system.hours
        self.chosen, self.generator = chosen, committed.generator[chosen]
        self.floor_mw = system.floor_mw[:, self.generator]
        self.available_mw = system.available_mw[:, self.generator]
        self.is_out = self.available_mw <= 0
        self.ramps = Ramps(system, state, self.generator)
        self.was_on = state.on_share[chosen]
        never_out = ~np.logical_or.accumulate(self.is_out)
        self.held_on = _first(state.held_on_share[:, chosen], hours) * never_out
        self.held_off = _first(state.held_off_share[:, chosen], hours)
        shares = np.vstack([self.was_on, self.held_on, self.held_off])
        self.is_fractional: Mask = np.any((shares > 0) & (shares < 1), axis=0)

        def cap(column: str, floor: Array, available: Array) -> Array:
            ramp = np.nan_to_num(committed.figure(column)[chosen], nan=np.inf, posinf=np.inf)
            return np.minimum(np.maximum(ramp, floor), available)

        self.start_cap_mw = cap("start_ramp_mw", self.floor_mw, self.available_mw)
        before = self.ramps.available_before_mw
        self.stop_cap_mw = np.where(
            self.is_out, before, cap("stop_ramp_mw", self.ramps.floor_before_mw, before)
        )
        """The highest output in the MTU before a stop in this one."""

        hour = np.arange(hours)[:, None]
        next_out = np.minimum.accumulate(np.where(self.is_out, hour, hours)[::-1])[::-1]
        self.up_hours, down_hours = committed.up_hours[chosen], committed.down_hours[chosen]
        lowest = self.ramps.lowest_mw()
        too_high = (
            np.vstack([self.ramps.first_output_mw, lowest[:-1]]) > self.stop_cap_mw + _TOLERANCE
        )
        is_ramping_down = np.logical_and.accumulate(too_high) & never_out & (self.was_on == 1)
        rules = Rules(
            was_on=self.was_on > 0,
            on_until=np.maximum(np.minimum(hour + self.up_hours, next_out), hour + 1),
            off_until=np.minimum(hour + down_hours, hours),
            must_be_on=(self.held_on >= 1) | is_ramping_down,
            must_be_off=(self.held_off >= 1) | self.is_out,
        )
        must_run = (system.generators.lower_mw[:, self.generator] > 0) & ~self.is_out
        wish_off = (
            wish_off & ~must_run & (self.held_on == 0) & ~(self.is_fractional & must_run.any(0))
        )
        cautious = replace(rules, must_be_off=(self.held_off > 0) | self.is_out)
        closest, _ = cheapest(cautious, 1.0 * wish_off - (hours + 1.0) * must_run)
        self.missed_must_run: Mask = np.any(must_run & ~closest, axis=0)
        self.rules = replace(
            rules,
            must_be_on=rules.must_be_on | (must_run & closest),
            must_be_off=rules.must_be_off | (wish_off & ~closest),
        )
        still_on = np.logical_and.accumulate(self.rules.must_be_on) & (self.was_on == 1)
        self.forced_mw = np.where(
            still_on, lowest, self.floor_mw * np.maximum(self.rules.must_be_on, self.held_on)
        )
        """The least that each unit can produce."""

    def allows(self, on: Array, output_mw: Array) -> bool:
        """Whether a schedule that began in the same on-off state fits this one."""
        is_held = (on >= self.held_on - _TOLERANCE) & (1 - on >= self.held_off - _TOLERANCE)
        stopping = on[0] < self.was_on
        too_high = stopping & (self.ramps.first_output_mw > self.stop_cap_mw[0] + _TOLERANCE)
        is_running = (on[0] > 0) & (self.was_on > 0)
        return bool(
            is_held.all() and not (too_high | is_running & self.ramps.jumps(output_mw)).any()
        )


def _first(held: Array, hours: int) -> Array:
    return np.vstack([held, np.zeros((hours, held.shape[1]))])[:hours]
