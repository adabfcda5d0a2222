"""The forecast value of cross-zonal capacity for energy (Nordic Art. 6)."""

from collections.abc import Mapping
from datetime import date, timedelta

import numpy as np
import polars as pl

from solvers.balancing.calendar import MTU_MINUTES, Flags, Floats, Integers, Timeline
from solvers.balancing.forecast import markup
from solvers.balancing.forecast.history import (
    LEVEL,
    NO_MTU,
    History,
    Published,
    read_history,
    read_published,
    shortest_mtu_minutes,
    within,
)
from solvers.balancing.forecast.methods import forecast_spreads, lead_days
from solvers.balancing.forecast.reference import reference_days, value_of
from solvers.balancing.forecast.settings import ForecastSettings
from solvers.balancing.forecast.tables import Forecast, fall_backs, mtu_rows


def day_forecast(
    prices: pl.DataFrame,
    borders: pl.DataFrame,
    start: date,
    day: date,
    mtu_minutes: int,
    settings: ForecastSettings,
    applied: pl.DataFrame | None = None,
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """One day's forecast from the prices of earlier days, and a note for each fall-back.

    `applied` holds the rows of `border_allocations` in force. A border with no usable reference
    day has no rows.
    """
    return days_forecast(prices, borders, start, {day: mtu_minutes}, settings, applied)[day]


def days_forecast(
    prices: pl.DataFrame,
    borders: pl.DataFrame,
    start: date,
    mtu_minutes: Mapping[date, int],
    settings: ForecastSettings,
    applied: pl.DataFrame | None = None,
) -> dict[date, tuple[pl.DataFrame, pl.DataFrame]]:
    """In one pass, what `day_forecast` gives if each of these days is published in turn."""
    if not mtu_minutes:
        return {}
    if not set(mtu_minutes.values()) <= set(MTU_MINUTES):
        raise ValueError(f"An MTU lasts one of {MTU_MINUTES} minutes")
    days = sorted(mtu_minutes)
    if applied is not None:
        applied = applied.filter(~pl.col("delivery_day").is_in(days))
    first = _first_day_needed(borders, start, days[0], settings, applied)
    prices = within(prices, first, days[-1] - timedelta(days=1))
    slot_minutes = min(shortest_mtu_minutes(prices, applied), *mtu_minutes.values())
    history = read_history(prices, borders, Timeline(first, days[-1], slot_minutes))
    lengths = history.mtu_minutes.copy()
    for day in days:
        lengths[:, history.timeline.index(day)] = mtu_minutes[day]
    forecast = forecast_all(history, start, settings, read_published(applied, history), lengths)
    wanted = np.isin(history.timeline.days, np.array(days, dtype="datetime64[D]"))
    frame = mtu_rows(forecast, wanted).drop("actual_value_eur_per_mwh", "is_applied")
    notes = fall_backs(forecast, wanted, settings)
    return {
        day: (
            within(frame, day, day).drop("delivery_day"),
            within(notes, day, day).drop("delivery_day"),
        )
        for day in days
    }


def forecast_all(
    history: History,
    start: date,
    settings: ForecastSettings,
    published: Published | None = None,
    mtu_minutes: Integers | None = None,
) -> Forecast:
    """Every day of the history, each from the days before it."""
    timeline = history.timeline
    reference = reference_days(history, settings.max_reference_age_days)
    minutes = history.mtu_minutes if mtu_minutes is None else mtu_minutes
    inherited = np.take_along_axis(history.mtu_minutes, reference, axis=1)
    minutes = np.where(minutes == NO_MTU, inherited, minutes)
    first_day = lead_days(settings, settings.method)
    spreads, is_untrained = forecast_spreads(
        history, reference, minutes, settings, settings.method, first_day
    )
    initial = value_of(spreads)
    is_applied: Flags = np.zeros(minutes.shape, dtype=bool)
    if published is not None:
        is_applied = published.is_applied
        minutes = np.where(is_applied, published.mtu_minutes, minutes)
        reference = np.where(is_applied, published.reference, reference)
        initial = np.where(is_applied[:, :, None], published.initial, initial)
    actual = value_of(timeline.mtu_means(history.spread, minutes))
    errors = markup.positive_errors(actual, initial)
    means = markup.trimmed_means(
        errors, minutes, timeline.slot_minutes, settings.window_days, settings.trimmed_share
    )
    moves = update_days(timeline, start, settings.window_days)
    levels = markup.markup_levels(means, moves, settings, published.level if published else None)
    markups: Floats = markup.markups(initial, levels, settings)
    if published is not None:
        markups = np.where(is_applied[:, :, None], published.markup, markups)
    return Forecast(
        history,
        minutes,
        reference,
        is_applied,
        moves,
        means,
        levels,
        initial,
        markups,
        actual,
        errors,
        is_untrained,
    )


def update_days(timeline: Timeline, start: date, window_days: int, interval_days: int = 1) -> Flags:
    """The days on which a mark-up can move: none until the first window is complete."""
    since = np.arange(len(timeline.days)) - timeline.index(start) - window_days
    return (since >= 0) & (since % interval_days == 0)


def _first_day_needed(
    borders: pl.DataFrame,
    start: date,
    day: date,
    settings: ForecastSettings,
    applied: pl.DataFrame | None,
) -> date:
    """A day on which every border published its level makes older mark-ups irrelevant."""
    first = min(start, day)
    if applied is not None and LEVEL in applied.columns and not applied.is_empty():
        anchors = (
            within(applied, first, day)
            .drop_nulls([LEVEL, "forecast_value_eur_per_mwh"])
            .select("delivery_day", "from_zone", "to_zone")
            .unique()
            .join(borders, ["from_zone", "to_zone"], how="semi")
            .group_by("delivery_day")
            .len()
            .filter(pl.col("len") == len(borders))
        )
        window = timedelta(days=settings.window_days)
        first = max([first, *(anchor - window for anchor in anchors["delivery_day"])])
    return first - timedelta(days=lead_days(settings, settings.method))
