"""What was known of a border before each delivery day, as the inputs of a fitted forecast."""

import numpy as np

from solvers.balancing.calendar import Floats, Integers, tidy
from solvers.balancing.forecast.history import History, ends_of
from solvers.balancing.forecast.reference import reference_spreads

LOOK_BACK_DAYS = 14


def past_spreads(history: History, reference: Integers, minutes: Integers) -> dict[str, Floats]:
    """Spreads at the same clock time, and summaries. What is missing takes the reference day's."""
    latest = reference_spreads(history, reference, minutes)

    def filled(values: Floats) -> Floats:
        return np.where(np.isnan(values) | np.isnan(latest), latest, values)

    ages = range(1, LOOK_BACK_DAYS + 1)
    lags = [filled(_before(history, history.spread, age, minutes)) for age in ages]
    last_hour = np.broadcast_to(_daily(history, history.spread, last_hours=1), latest.shape)
    return {
        "reference_day": latest,
        "two_days_before": lags[1],
        "week_before": lags[6],
        "two_weeks_before": lags[13],
        "recent_median": np.median([latest, lags[1], lags[6]], axis=0),
        "week_median": np.median(lags[:7], axis=0),
        "fortnight_median": np.median(lags, axis=0),
        "week_lowest": np.min(lags[:7], axis=0),
        "week_highest": np.max(lags[:7], axis=0),
        "day_mean": filled(np.broadcast_to(_daily(history, history.spread), latest.shape)),
        "last_hour": filled(last_hour),
    }


def surroundings(history: History, minutes: Integers) -> list[Floats]:
    """Prices of the two zones and of their neighbours, on earlier days. NaN if unknown."""
    found = [_daily(history, history.spread, last_hours=4), _daily(history, np.abs(history.spread))]
    origin, target = ends_of(history.borders)
    pairs = {*zip(origin, target, strict=True), *zip(target, origin, strict=True)}
    around = np.stack(
        [
            history.price[sorted(other for own, other in pairs if own == zone)].mean(axis=0)
            for zone in range(len(history.price))
        ]
    )
    for end in (origin, target):
        price, gap = history.price[end], (around - history.price)[end]
        yesterday, last_hour = _before(history, price, 1, minutes), _daily(history, price, 1)
        found += [
            yesterday,
            last_hour,
            last_hour - yesterday,
            last_hour - _a_day_later(last_hour),
            _before(history, price, 7, minutes) - yesterday,
            _before(history, gap, 1, minutes),
            _daily(history, gap, last_hours=1),
        ]
    return [np.broadcast_to(tidy(each), history.spread.shape) for each in found]


def calendar(history: History) -> list[Floats]:
    """The hour of the day, the weekday and the border."""
    timeline, shape = history.timeline, history.spread.shape
    hour = timeline.slot_starts_minutes // 60
    found = (hour, timeline.weekdays[:, None], np.indices(shape[:1]).T[:, None])
    return [np.broadcast_to(each.astype(float), shape) for each in found]


def _before(history: History, values: Floats, age: int, minutes: Integers) -> Floats:
    timeline = history.timeline
    earlier = np.broadcast_to(np.maximum(np.arange(len(timeline.days)) - age, -1), minutes.shape)
    return timeline.mtu_means(timeline.by_clock(values, earlier), minutes)


def _daily(history: History, values: Floats, last_hours: int = 25) -> Floats:
    """The mean over the last hours of the day before."""
    timeline = history.timeline
    begins = 60 * (timeline.hours[:, None] - last_hours)
    counts = timeline.exists & (timeline.slot_starts_minutes >= begins)
    means = np.where(counts, values, 0.0).sum(axis=2) / counts.sum(axis=1)
    return _a_day_later(tidy(means)[:, :, None])


def _a_day_later(values: Floats) -> Floats:
    return np.concatenate([np.full_like(values[:, :1], np.nan), values[:, :-1]], axis=1)
