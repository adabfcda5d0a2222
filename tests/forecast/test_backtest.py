import random

import polars as pl
import pytest

from solvers.balancing.forecast.settings import ForecastSettings
from solvers.balancing.forecast.values import day_forecast
from tests.forecast.prices import (
    BORDERS,
    DAY,
    START,
    as_factor,
    days_from,
    published,
    run,
    series,
    spreads,
)

HISTORY = days_from(START - 10 * DAY, 50)
RISING = spreads(HISTORY, lambda day, _: 10 * ((day - START).days + 20))


def hourly(results, assessment, variant, column="underestimate_eur_per_mw"):
    rows = results["backtest_results"].filter(from_zone="A", assessment=assessment, variant=variant)
    return (rows[column] / 24).round(6).to_list()


def test_a_shorter_window_starts_to_move_sooner():
    results = run(RISING, days_from(START, 5), backtest={"window_days": (2,)})
    assert hourly(results, "window", "2 days") == [9, 9, 8, 7, 6]
    assert hourly(results, "window", "2 days", "method_error_eur_per_mw") == [9] * 5


def test_a_markup_holds_between_its_updates():
    backtest = {"update_interval_days": (3,)}
    results = run(RISING, days_from(START, 8), window_days=1, backtest=backtest)
    assert hourly(results, "update_interval", "3 days") == [9, 8, 8, 8, 7, 7, 7, 6]


@pytest.mark.parametrize(
    ("variant", "ages"),
    [
        ("two days before", [2] * 7),
        ("same weekday", [7] * 7),
        ("same day type", [1, 1, 1, 1, 7, 7, 3]),
    ],
)
def test_each_reference_rule_looks_back_as_far_as_it_says(variant, ages):
    from_tuesday = run(RISING, days_from(START, 7))
    assert hourly(from_tuesday, "reference_day", variant) == [10 * age - 1 for age in ages]


def test_a_factor_that_sets_the_spread_leaves_only_the_markup_as_error():
    chance = random.Random(1)
    wind = series(HISTORY, lambda *_: chance.uniform(0, 5000), "A")
    dear = wind.with_columns(pl.col("price_eur_per_mwh") / 100 + 5, zone=pl.lit("B"))
    prices = pl.concat([series(HISTORY, lambda *_: 0, "A"), dear])
    results = run(prices, days_from(START, 3), factors=as_factor(wind, "wind"))
    assert hourly(results, "factor", "wind") == [0] * 3
    assert hourly(results, "factor", "wind", "overestimate_eur_per_mw") == [1] * 3


def test_a_factor_is_not_fitted_on_the_day_that_it_forecasts():
    """The factor explains the last day perfectly, and the days before say that it is useless."""
    last = START + 9 * DAY
    prices = spreads(HISTORY, lambda day, _: 105 if day == last else 5)
    factor = series(HISTORY, lambda day, _: 100 if day == last else day.day % 2)
    results = run(prices, [last], factors=as_factor(factor, "wind"))
    assert hourly(results, "factor", "wind") == [99]


def test_a_confidence_level_covers_that_share_of_errors_which_repeat():
    prices = spreads(HISTORY, lambda day, mtu: (mtu + 1) * ((day - START).days + 20))
    results = run(prices, [START + 30 * DAY], backtest={"confidence_levels": (0.75,)})
    assert hourly(results, "confidence", "75%", "covered_hours") == [0.75]
    # The errors are 1 to 24 and the mark-up is 18.
    assert hourly(results, "confidence", "75%") == [sum(range(7)) / 24]
    assert hourly(results, "confidence", "75%", "overestimate_eur_per_mw") == [sum(range(18)) / 24]


def test_euros_are_given_only_for_allocated_days():
    frame, _ = day_forecast(RISING, BORDERS, START, START, 15, ForecastSettings())
    results = run(RISING, days_from(START, 2), applied=published(frame, START, 100.0))
    assert hourly(results, "method", "in force", "underestimate_eur") == [900, None]
