"""The assessment of Nordic Art. 6(4): each variant changes one thing, and is run from `start`."""

from collections.abc import Iterator
from datetime import date

import numpy as np
import polars as pl

from solvers.balancing.calendar import Flags, Floats, tidy
from solvers.balancing.forecast import markup
from solvers.balancing.forecast.methods import forecast_spreads
from solvers.balancing.forecast.reference import reference_days, reference_spreads, value_of
from solvers.balancing.forecast.settings import BacktestSettings, ForecastSettings
from solvers.balancing.forecast.tables import Forecast, border_days
from solvers.balancing.forecast.values import update_days
from solvers.balancing.validation.factors import factor_values

Variant = tuple[str, str, Floats]


def variants(
    method: Forecast,
    factors: pl.DataFrame,
    start: date,
    settings: ForecastSettings,
    backtest: BacktestSettings,
) -> Iterator[Variant]:
    """The assessment, the variant's name and its forecast values."""
    history, timeline = method.history, method.history.timeline

    def marked_up(initial: Floats, window_days: int = settings.window_days) -> Floats:
        means = markup.trimmed_means(
            markup.positive_errors(method.actual, initial),
            method.mtu_minutes,
            timeline.slot_minutes,
            window_days,
            settings.trimmed_share,
        )
        levels = markup.markup_levels(means, update_days(timeline, start, window_days), settings)
        return initial + markup.markups(initial, levels, settings)

    yield "method", "in force", method.initial + method.markups
    for kind in sorted({*backtest.methods} - {settings.method}):
        spreads, _ = forecast_spreads(
            history, method.reference, method.mtu_minutes, settings, kind, timeline.index(start)
        )
        yield "forecast_method", kind.replace("_", " "), marked_up(value_of(spreads))
    for days in sorted(set(backtest.window_days)):
        yield "window", _days(days), marked_up(method.initial, days)
    for days in sorted(set(backtest.update_interval_days)):
        moves = update_days(timeline, start, settings.window_days, days)
        levels = markup.markup_levels(method.mean_errors, moves, settings)
        markups = markup.markups(method.initial, levels, settings)
        yield "update_interval", _days(days), method.initial + markups
    for rule in sorted(set(backtest.reference_days)):
        reference = reference_days(history, settings.max_reference_age_days, rule)
        initial = value_of(reference_spreads(history, reference, method.mtu_minutes))
        yield "reference_day", rule.replace("_", " "), marked_up(initial)
    for name, initial in factor_values(method, factors, backtest.factor_fit_days):
        yield "factor", name, marked_up(initial)
    if names := {f"{100 * level:g}%": level for level in sorted(backtest.confidence_levels)}:
        found = markup.quantiles(method.errors, settings.window_days, list(names.values()))
        for name, quantile in zip(names, found, strict=True):
            levels = np.maximum(quantile, settings.no_spread_markup_eur_per_mwh)
            levels[:, ~method.moves] = np.nan
            yield "confidence", name, method.initial + levels[:, :, None]


def daily_scores(
    method: Forecast, variant: Variant, wanted: Flags, allocated_mw: Floats | None
) -> pl.DataFrame:
    """A variant's errors, summed over the time in which it, the method and prices all exist."""
    assessment, name, values = variant
    hours = method.history.timeline.slot_minutes / 60
    actual = method.actual[:, wanted]
    method_error = (method.initial + method.markups)[:, wanted] - actual
    error = tidy(values[:, wanted] - actual)
    counts = np.isfinite(error + method_error)
    error, method_error = np.where(counts, error, 0.0), np.where(counts, method_error, 0.0)
    day, border = np.nonzero(counts.any(axis=2).T)

    def total(values: Floats | Flags) -> Floats:
        return np.round(values.sum(axis=2)[border, day] * hours, 6)

    def in_euros(errors: Floats) -> Floats:
        if allocated_mw is None:
            return np.full(len(day), np.nan)
        volume = allocated_mw[:, wanted]
        is_allocated = np.isfinite(volume[border, day]).any(axis=1)
        return np.where(is_allocated, total(errors * np.nan_to_num(volume)), np.nan)

    under, over = np.maximum(-error, 0.0), np.maximum(error, 0.0)
    return border_days(
        method.history,
        border,
        wanted.nonzero()[0][day],
        compared_hours=total(counts),
        covered_hours=total(counts & (error >= 0)),
        underestimate_eur_per_mw=total(under),
        overestimate_eur_per_mw=total(over),
        squared_error_sum=total(error**2),
        method_error_eur_per_mw=total(np.abs(method_error)),
        underestimate_eur=in_euros(under),
        overestimate_eur=in_euros(over),
    ).with_columns(assessment=pl.lit(assessment), variant=pl.lit(name))


def _days(count: int) -> str:
    return "1 day" if count == 1 else f"{count} days"
