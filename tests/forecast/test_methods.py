"""The forecast methods, on invented prices."""

import random
from datetime import date
from typing import get_args

import polars as pl
import pytest

from solvers.balancing.forecast.settings import ForecastSettings, Method
from solvers.balancing.forecast.values import day_forecast
from tests.forecast.prices import BORDERS, DAY, a_to_b, days_from, run, series, spreads

METHODS = get_args(Method)
FIRST = date(2024, 3, 29)
HISTORY = days_from(FIRST - 60 * DAY, 70)
VALUES = ["initial_value_eur_per_mwh", "markup_eur_per_mwh"]


def noisy(seed, days, minutes=60):
    """B is 20 dearer in the median, with noise that no day shares with another."""
    chance = random.Random(seed)
    return spreads(days, lambda *_: round(chance.gauss(20, 8), 2), minutes)


PRICES = noisy(1, HISTORY)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("day", [date(2024, 4, 1), date(2024, 4, 3)], ids=["refitted", "later"])
def test_no_method_sees_the_future(method, day):
    def forecast(prices):
        days = days_from(FIRST, 9)
        rows = run(prices, days, start=FIRST, method=method, window_days=2)["forecast_results"]
        return rows.filter(delivery_day=day).select(VALUES)

    def changed_from(first):
        other = noisy(2, days_from(first, 12)).with_columns(pl.col("price_eur_per_mwh") * 9 + 5)
        return pl.concat([PRICES.filter(pl.col("delivery_day") < first), other])

    honest = forecast(PRICES)
    assert honest.equals(forecast(changed_from(day)))
    assert not honest.equals(forecast(changed_from(day - DAY)))
    settings = ForecastSettings(method=method, window_days=2)
    alone, notes = day_forecast(PRICES, BORDERS, FIRST, day, 60, settings)
    assert honest.equals(alone.select(VALUES))
    assert notes.is_empty()


@pytest.mark.parametrize("method", ["statistical", "learned"])
def test_later_quarter_hours_do_not_change_a_fitted_forecast(method):
    day = HISTORY[-1]
    mixed = pl.concat([PRICES, noisy(3, [day + DAY], 15)])
    results = [
        run(prices, days, start=day, method=method)["forecast_results"].filter(delivery_day=day)
        for prices, days in ((PRICES, [day]), (mixed, [day, day + DAY]))
    ]
    assert results[0].equals(results[1])


def test_persistence_is_the_median_of_one_two_and_seven_days_before():
    by_age = {1: 50, 2: 4, 7: 11}
    prices = spreads(HISTORY, lambda day, _: by_age.get((FIRST - day).days, 99))
    rows = run(prices, [FIRST], start=FIRST, method="persistence")["forecast_results"]
    assert a_to_b(rows, "initial_value") == [11] * 24


def test_fitted_methods_average_out_noise_that_the_reference_day_repeats():
    """The difference of two draws is the root of 2 times as far from 0 as one draw."""
    first = date(2024, 4, 1)
    results = run(PRICES, days_from(first, 7), start=first, backtest={"methods": METHODS})
    scores = results["backtest_results"].filter(assessment="forecast_method", from_zone="A")
    error = pl.col("underestimate_eur_per_mw") + pl.col("overestimate_eur_per_mw")
    shares = scores.group_by("variant").agg(error.sum() / pl.sum("method_error_eur_per_mw"))
    found = dict(shares.rows())
    assert set(found) == {"persistence", "statistical", "learned"}
    assert all(0.6 < found[name] < 0.9 for name in ("statistical", "learned"))


@pytest.mark.parametrize("method", ["statistical", "learned"])
def test_with_too_few_days_the_reference_day_stands_in_and_a_note_says_so(method):
    days = days_from(FIRST - 3 * DAY, 4)
    prices = pl.concat([series(days, lambda *_: 0, "A"), series(days, lambda day, _: day.day)])
    results = run(prices, [FIRST], start=FIRST, method=method)
    assert a_to_b(results["forecast_results"], "initial_value") == [28] * 24
    assert results["forecast_notes"]["subject"].to_list() == ["too few days to fit on"]
