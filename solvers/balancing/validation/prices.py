"""Forecasts against actual prices, and the backtest, for any set of days in one pass."""

from collections.abc import Iterable
from datetime import date, timedelta

import numpy as np
import polars as pl

from solvers.balancing.calendar import Flags, Timeline
from solvers.balancing.forecast.history import (
    LEVEL,
    read_history,
    read_published,
    shortest_mtu_minutes,
    within,
)
from solvers.balancing.forecast.methods import lead_days
from solvers.balancing.forecast.settings import BacktestSettings, ForecastSettings
from solvers.balancing.forecast.tables import (
    Forecast,
    border_days,
    fall_backs,
    mtu_rows,
    note,
    note_rows,
)
from solvers.balancing.forecast.values import forecast_all
from solvers.balancing.validation.backtest import daily_scores, variants


def validate(
    prices: pl.DataFrame,
    borders: pl.DataFrame,
    factors: pl.DataFrame,
    applied: pl.DataFrame | None,
    start: date,
    days: Iterable[date],
    forecast_settings: ForecastSettings,
    backtest_settings: BacktestSettings,
) -> dict[str, pl.DataFrame]:
    """The tables of `FORECAST_RESULTS` for these delivery days.

    `applied` holds the rows of `border_allocations` in force, of earlier days too. A published
    day keeps its forecast and mark-up, while its actual values follow the prices given here. The
    backtest recomputes the method on these prices, so that it compares like with like.
    """
    chosen = sorted(set(days))
    earliest, last = (min(start, chosen[0]), chosen[-1]) if chosen else (start, start)
    lead = lead_days(forecast_settings, forecast_settings.method, *backtest_settings.methods)
    if not factors.is_empty():
        lead += backtest_settings.factor_fit_days
    first = earliest - timedelta(days=lead)
    prices, factors = within(prices, first, last), within(factors, first, last)
    timeline = Timeline(first, last, shortest_mtu_minutes(prices, factors, applied))
    wanted = np.isin(timeline.days, np.array(chosen, dtype="datetime64[D]"))

    history = read_history(prices, borders, timeline)
    published = read_published(applied, history)
    method = forecast_all(history, start, forecast_settings)
    forecast = forecast_all(history, start, forecast_settings, published) if published else method
    scores = [
        daily_scores(method, variant, wanted, published.allocated_mw if published else None)
        for variant in variants(method, factors, start, forecast_settings, backtest_settings)
    ]
    notes = [fall_backs(forecast, wanted, forecast_settings), _missing_actuals(forecast, wanted)]
    keys = ["delivery_day", "from_zone", "to_zone", "assessment", "variant"]
    return {
        "forecast_results": mtu_rows(forecast, wanted).drop(LEVEL),
        "markup_results": _markup_rows(forecast, wanted),
        "backtest_results": pl.concat(scores).select(*keys, pl.exclude(keys)),
        "forecast_notes": pl.concat(notes),
    }


def _markup_rows(forecast: Forecast, wanted: Flags) -> pl.DataFrame:
    day, border = (forecast.exists & wanted).T.nonzero()
    means = np.where(forecast.moves, forecast.mean_errors, np.nan)
    return border_days(
        forecast.history,
        border,
        day,
        **{LEVEL: forecast.levels[border, day]},
        window_error_eur_per_mwh=means[border, day],
    ).select("delivery_day", pl.exclude("delivery_day"))


def _missing_actuals(forecast: Forecast, wanted: Flags) -> pl.DataFrame:
    timeline = forecast.history.timeline
    lacking = np.isfinite(forecast.initial) & np.isnan(forecast.actual)
    hours = lacking.sum(axis=2) * timeline.slot_minutes / 60
    return note_rows(
        [
            note(
                forecast.history,
                border,
                day,
                "left_out",
                "no actual prices",
                f"lacks prices for {hours[border, day]:g} of the day's {timeline.hours[day]} "
                "hours. Those have a forecast, but no actual value and no error.",
            )
            for border, day in np.argwhere((hours > 0) & wanted)
        ]
    )
