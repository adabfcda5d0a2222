"""Output, commitment, minimum times and ramps (BZR Art. 4(6))."""

import numpy as np

from orchestration.quality.schedule_checker.faults import SLACK_SHARE, Faults
from orchestration.quality.schedule_checker.reading import DAY, Array, Run
from orchestration.quality.schedule_checker.schedules import Bounds, Schedule


class Generators:
    """Checks one stage's weeks in order, and remembers what each leaves to the next."""

    def __init__(self, run: Run) -> None:
        units = self._units = run.generators
        self._is_relaxed = run.setting("market.commitment") == "relaxed"
        self._committed = committed = np.flatnonzero(units.flag("is_committed"))
        turnaround = units.figure("shut_down_hours") + units.figure("start_up_hours")
        self._up_hours = units.figure("min_up_hours")[committed].astype(int)
        self._down_hours = np.maximum(units.figure("min_down_hours"), turnaround)[committed].astype(
            int
        )
        self.last_on = units.figure("is_initially_on", 1.0)
        self._last: dict[str, Array] = {}

        # The recent past of the committed units. The initial state is a start or a stop in it.
        self._depth = int(max(self._up_hours.max(initial=1), self._down_hours.max(initial=1)))
        age = self._depth - np.arange(self._depth)[:, None]
        began = age == np.maximum(units.figure("initial_hours")[committed], 1)
        self._starts = began * self.last_on[committed]
        self._stops = began * (1 - self.last_on[committed])
        self._outs = np.zeros_like(began)

    def check(self, faults: Faults, bounds: Bounds, schedule: Schedule) -> Array:
        """Returns what each generator costs in each MTU."""
        units, on, output = self._units, schedule.on, schedule.generators["mw"]
        change = np.diff(on, axis=0, prepend=self.last_on[None])
        starts, stops = np.maximum(change, 0), np.maximum(-change, 0)

        limits = faults.of("generators_keep_their_limits", units.labels)
        limits.within("output", output, bounds.floor_mw * on, bounds.available_mw * on)
        if "available_mw" in schedule.generators:
            # What is stored for a unit that is out may be its derated capacity, or nothing.
            least = np.where(bounds.is_out, 0, bounds.available_mw)
            stored = schedule.generators["available_mw"]
            limits.within("availability", stored, least, bounds.available_mw)
        states = faults.of("units_are_on_or_off", units.labels)
        states.within("on", on, 0, 1.0 - bounds.is_out, SLACK_SHARE)
        if not self._is_relaxed:
            states.equal("on", on, np.round(on), SLACK_SHARE)

        self._check_times(faults, bounds, on, starts, stops)
        self._check_ramps(faults, bounds, schedule, starts, stops)
        self.last_on = on[-1]
        return (
            bounds.generator_cost_eur_per_mwh * output
            + units.figure("no_load_cost_eur_per_h", 0) * on
            + units.figure("start_cost_eur", 0) * starts
            + units.figure("stop_cost_eur", 0) * stops
        )

    def _check_times(
        self, faults: Faults, bounds: Bounds, on: Array, starts: Array, stops: Array
    ) -> None:
        """Recent starts <= on, recent stops <= 1 - on, and must-run keeps a unit on."""
        own, depth = self._committed, self._depth
        labels = [self._units.labels[unit] for unit in own]
        on = on[:, own]
        starts = np.vstack([self._starts, starts[:, own]])
        stops = np.vstack([self._stops, stops[:, own]])
        outs = np.vstack([self._outs, bounds.is_out[:, own]])
        self._starts, self._stops, self._outs = starts[-depth:], stops[-depth:], outs[-depth:]

        rows = np.arange(len(outs))[:, None]
        end = rows[depth:] + 1
        since_out = np.maximum.accumulate(np.where(outs, rows + 1, 0))[depth:]
        started = _window(starts, np.maximum(end - self._up_hours, since_out), end)
        stopped = _window(stops, end - self._down_hours, end)
        times = faults.of("minimum_times_are_kept", labels)
        times.within("on after a start", on, started, np.inf, SLACK_SHARE)
        times.at_most("on after a stop", on, 1 - stopped, SLACK_SHARE)

        # A minimum time can forbid must-run only near an outage, or after an earlier solve's stop.
        period = DAY if faults.stage == "redispatch" else len(on)
        solve_start = depth + (rows[depth:] - depth) // period * period
        inherited = _window(stops, end - self._down_hours, solve_start)
        near_outage = _window(outs, end - 1 - self._down_hours, end + self._down_hours) > 0
        needed = np.where((bounds.must_run_mw[:, own] > 0) & ~near_outage, 1 - inherited, 0)
        faults.of("must_run_units_are_on", labels).within("on", on, needed, np.inf, SLACK_SHARE)

    def _check_ramps(
        self, faults: Faults, bounds: Bounds, schedule: Schedule, starts: Array, stops: Array
    ) -> None:
        """A step <= its ramp x the share on in both MTUs + its limit x the start or the stop."""
        units = self._units
        now = {
            "mw": schedule.generators["mw"],
            "floor": bounds.floor_mw,
            "available": bounds.available_mw,
        }
        # In the horizon's first MTU a unit is compared with itself.
        before = {
            name: np.vstack([self._last.get(name, values[0]), values[:-1]])
            for name, values in now.items()
        }
        self._last = {name: values[-1] for name, values in now.items()}

        span = np.maximum(now["available"], before["available"]) - np.minimum(
            np.minimum(now["floor"], before["floor"]), 0
        )
        up = units.figure("ramp_up_mw_per_h", np.inf) + np.maximum(
            now["floor"] - before["floor"], 0
        )
        down = units.figure("ramp_down_mw_per_h", np.inf) + np.maximum(
            before["available"] - now["available"], 0
        )
        at_start = np.maximum(units.figure("start_ramp_mw", np.inf), now["floor"])
        at_stop = np.maximum(units.figure("stop_ramp_mw", np.inf), before["floor"])
        at_stop = np.where(bounds.is_out, np.inf, at_stop)
        stays_on = schedule.on - starts
        faults.of("ramps_are_kept", units.labels).within(
            "change of output",
            now["mw"] - before["mw"],
            -np.minimum(down, span) * stays_on - np.minimum(at_stop, span) * stops,
            np.minimum(up, span) * stays_on + np.minimum(at_start, span) * starts,
        )


def _window(values: Array, first: Array, end: Array) -> Array:
    """Each column's sum over the rows from `first` up to, and without, `end`."""
    totals = np.vstack([np.zeros(values.shape[1]), np.cumsum(values, axis=0)])
    columns = np.arange(values.shape[1])
    end = np.clip(end, 0, len(values))
    return totals[end, columns] - totals[np.clip(first, 0, end), columns]
