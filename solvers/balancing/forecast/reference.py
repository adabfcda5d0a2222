"""The reference day, and the spread that it gives (Nordic Art. 6(1) and 6(6))."""

import numpy as np

from solvers.balancing.calendar import Flags, Floats, Integers
from solvers.balancing.forecast.history import History

_FRIDAY = 4


def day_kinds(weekday: Integers, rule: str) -> Integers:
    """The rule admits a reference day of the delivery day's own kind. Monday is 0."""
    kinds = {"same_weekday": weekday, "same_day_type": np.maximum(weekday, _FRIDAY)}
    return kinds.get(rule, np.zeros_like(weekday))


def reference_days(history: History, max_age_days: int, rule: str = "previous_day") -> Integers:
    """By border and day, the latest earlier day that the rule admits and that has every price.

    Failing that, the latest with its first MTU and at least half of its time. Else -1.
    """
    known = np.isfinite(history.spread)
    is_usable = known[:, :, 0] & (2 * known.sum(axis=2) >= history.timeline.exists.sum(axis=1))
    kind = day_kinds(history.timeline.weekdays, rule)
    ages = range(2 if rule == "two_days_before" else 1, max_age_days + 1)
    complete = _latest(history.is_complete, kind, ages)
    return np.where(complete >= 0, complete, _latest(is_usable, kind, ages))


def reference_spreads(history: History, reference: Integers, mtu_minutes: Integers) -> Floats:
    """The reference day's spread in each MTU. A gap in it takes the MTU before."""
    timeline, spread = history.timeline, history.spread.copy()
    has_gaps = ~history.is_complete
    gappy = spread[has_gaps]
    latest = np.maximum.accumulate(np.isfinite(gappy) * np.arange(gappy.shape[1]), axis=1)
    spread[has_gaps] = np.take_along_axis(gappy, latest, axis=1)
    return timeline.mtu_means(timeline.by_clock(spread, reference), mtu_minutes)


def value_of(spread: Floats) -> Floats:
    """Capacity is worth the spread in its direction, and nothing against it (Art. 6(1))."""
    return np.maximum(spread, 0.0)


def _latest(is_usable: Flags, kind: Integers, ages: range) -> Integers:
    days = np.arange(len(kind))
    found = np.full(is_usable.shape, -1)
    for age in reversed(ages):
        earlier = np.maximum(days - age, 0)
        fits = is_usable[:, earlier] & (kind[earlier] == kind) & (days >= age)
        found = np.where(fits, earlier, found)
    return found
