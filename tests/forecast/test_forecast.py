from datetime import date

import polars as pl
import pytest
from polars.testing import assert_frame_equal

from orchestration import catalogue
from solvers.balancing.forecast.settings import ForecastSettings
from solvers.balancing.forecast.values import day_forecast, days_forecast
from tests.forecast.prices import (
    BORDERS,
    DAY,
    START,
    a_to_b,
    as_factor,
    by_hand,
    days_from,
    published,
    random_prices,
    run,
    series,
    spreads,
)

SPRING, AUTUMN = date(2024, 3, 31), date(2025, 10, 26)


def forecast(prices, day, minutes=60, start=START, applied=None, **settings):
    return day_forecast(prices, BORDERS, start, day, minutes, ForecastSettings(**settings), applied)


def rising(count, step=10):
    """Each day's spread is `step` above the last, so that every positive error is `step`."""
    return spreads(days_from(START - DAY, count), lambda day, _: step * ((day - START).days + 2))


def test_negative_prices_give_the_spread_plus_1_one_way_and_0_1_the_other():
    days = [START - DAY]
    prices = pl.concat([series(days, lambda *_: -20, "A"), series(days, lambda *_: -11, "B")])
    frame, notes = forecast(prices, START)
    assert a_to_b(frame, "forecast_value") == [10] * 24
    assert frame.filter(from_zone="B")["forecast_value_eur_per_mwh"].to_list() == [0.1] * 24
    assert notes.is_empty()


@pytest.mark.parametrize(
    ("day", "hours"),
    [
        (SPRING, [0, 1, *range(3, 24)]),
        (SPRING + DAY, [0, 1, 1, *range(2, 23)]),
        (AUTUMN, [0, 1, 2, 2, *range(3, 24)]),
        (AUTUMN + DAY, [0, 1, 2, *range(4, 25)]),
    ],
)
def test_the_reference_mtu_is_matched_by_the_clock(day, hours):
    frame, _ = forecast(spreads([day - DAY], lambda _, mtu: mtu, 15), day, 15, start=day)
    assert a_to_b(frame, "initial_value") == [
        4 * hour + part for hour in hours for part in range(4)
    ]


def test_100_quarter_hours_beside_an_hourly_zone_keep_100_spreads():
    prices = spreads([AUTUMN - DAY, AUTUMN], lambda _, mtu: mtu, 15)
    results = run(prices, [AUTUMN], start=AUTUMN)["forecast_results"]
    assert a_to_b(results, "actual_value") == list(range(100))


def test_a_longer_mtu_takes_the_mean_of_prices_and_not_of_values():
    prices = spreads([START - DAY], lambda _, mtu: [0.1, 0.2, -0.3, 0, 8, -4, 0, 0][mtu % 8], 15)
    assert a_to_b(forecast(prices, START)[0], "forecast_value") == [0.1, 2] * 12


def test_the_markup_waits_30_days_then_climbs_by_one_to_5():
    levels = run(rising(40), days_from(START, 36))["markup_results"]
    assert a_to_b(levels, "markup_level") == [1] * 30 + [2, 3, 4, 5, 5, 5]


@pytest.mark.parametrize(("error", "level"), [(2, 2), (1.99, 1)])
def test_an_error_exactly_1_above_moves_the_markup(error, level):
    assert a_to_b(forecast(rising(40, error), START + 33 * DAY)[0], "markup") == [level] * 24


def test_every_figure_of_the_markup_is_a_setting():
    settings = {
        "window_days": 2,
        "min_markup_eur_per_mwh": 2,
        "max_markup_eur_per_mwh": 7,
        "markup_step_eur_per_mwh": 3,
        "no_spread_markup_eur_per_mwh": 0.5,
    }
    results = run(rising(8), days_from(START, 5), **settings)
    assert a_to_b(results["markup_results"], "markup_level") == [2, 2, 5, 7, 7]
    assert set(results["forecast_results"].filter(from_zone="B")["markup_eur_per_mwh"]) == {0.5}
    spike = spreads(days_from(START - DAY, 3), lambda day, mtu: 48 * (day == START and mtu == 0))
    for share, mean in ((0, 2), (0.05, 0)):
        found = run(spike, [START + DAY], window_days=1, trimmed_share=share)["markup_results"]
        assert a_to_b(found, "window_error") == [mean]


def test_a_day_that_lacks_a_price_is_no_reference_and_the_fall_back_is_noted():
    frame, notes = forecast(rising(3).head(-1), START + 2 * DAY)
    assert set(frame["reference_day"]) == {START}
    assert notes["subject"].to_list() == ["earlier reference day"]


def test_with_no_complete_day_a_gap_takes_the_mtu_before():
    prices = spreads([START - DAY], lambda _, mtu: mtu).filter(pl.col("price_eur_per_mwh") != 7)
    frame, notes = forecast(prices, START)
    assert a_to_b(frame, "initial_value")[5:9] == [5, 6, 6, 8]
    assert notes["subject"].to_list() == ["gap in the reference day"]


@pytest.mark.parametrize("prices", [rising(1), rising(9).filter(zone="A"), rising(1).clear()])
def test_a_border_without_a_recent_reference_has_no_rows(prices):
    frame, notes = forecast(prices, START + 3 * DAY, max_reference_age_days=3)
    assert frame.is_empty()
    assert notes["subject"].to_list() == ["no forecast"]


def test_a_day_without_prices_has_a_forecast_and_no_actual_value():
    results = run(rising(1), [START])
    assert a_to_b(results["forecast_results"], "forecast_value") == [11] * 24
    assert a_to_b(results["forecast_results"], "actual_value") == [None] * 24
    assert results["backtest_results"].is_empty()
    assert results["forecast_notes"]["subject"].to_list() == ["no actual prices"]


def test_missing_errors_do_not_count_as_zero_in_the_markup():
    prices = rising(9).filter(pl.col("delivery_day") != START + 3 * DAY)
    results = run(prices, [START + 4 * DAY], window_days=2)
    assert a_to_b(results["markup_results"], "window_error") == [10]
    assert "24 of the 48 hours" in results["forecast_notes"]["message"].str.join().item()


@pytest.mark.parametrize("days", [[], [START]])
def test_results_have_the_columns_of_the_catalogue(days):
    found = {name: frame.schema for name, frame in run(rising(2), days).items()}
    assert found == {name: catalogue.schema_of(name) for name in found}


def test_a_published_day_keeps_its_forecast_while_errors_follow_a_correction():
    applied = published(forecast(rising(2), START)[0], START)
    results = run(rising(2, step=50), [START], applied=applied)["forecast_results"]
    assert a_to_b(results, "forecast_value") == [11] * 24
    assert a_to_b(results, "actual_value") == [100] * 24


def test_the_markup_moves_from_the_level_of_a_published_day_that_showed_only_0_1():
    prices, day = spreads(days_from(START - DAY, 40), lambda *_: 0), START + 35 * DAY
    applied = published(forecast(prices, day)[0], day).with_columns(markup_level_eur_per_mwh=4.0)
    assert set(applied["markup_eur_per_mwh"]) == {0.1}
    assert a_to_b(forecast(prices, day + DAY, applied=applied)[0], "markup_level") == [3] * 24
    levels = run(prices, days_from(day, 3), applied=applied)["markup_results"]
    assert a_to_b(levels, "markup_level") == [4, 3, 2]


@pytest.mark.parametrize("seed", range(6))
def test_random_prices_agree_with_the_article_worked_by_hand(seed):
    start = (SPRING, AUTUMN)[seed % 2] - 8 * DAY
    days, prices = days_from(start, 20), random_prices(seed, days_from(start - DAY, 21))
    results = run(prices, days, start=start, window_days=4)
    for day, (initial, level, mean) in zip(days, by_hand(prices, days, 4), strict=True):
        assert a_to_b(results["forecast_results"], "initial_value", delivery_day=day) == initial
        assert a_to_b(results["markup_results"], "markup_level", delivery_day=day) == [level]
        found = a_to_b(results["markup_results"], "window_error", delivery_day=day)
        assert found == [pytest.approx(mean)]


@pytest.mark.parametrize("seed", range(3))
def test_a_range_gives_what_each_day_gives_without_any_later_price(seed):
    start = AUTUMN - 10 * DAY
    days = days_from(start, 14)
    prices = random_prices(seed, days_from(start - 3 * DAY, 17)).sample(fraction=0.998, seed=seed)
    factors = pl.concat(
        [
            as_factor(random_prices(seed + 10, days), "wind"),
            as_factor(random_prices(seed + 20, days[5:]), "load"),
        ]
    )
    options = {"start": start, "window_days": 3, "backtest": {"window_days": (2, 5)}}
    whole = run(prices, days, factors=factors, **options)
    assert "factor" in whole["backtest_results"]["assessment"]
    for day in days:
        known = pl.col("delivery_day") <= day
        alone = run(prices.filter(known), [day], factors=factors.filter(known), **options)
        for name, frame in whole.items():
            assert_frame_equal(frame.filter(delivery_day=day), alone[name], check_row_order=False)


@pytest.mark.parametrize("seed", range(3))
def test_publishing_day_by_day_without_the_days_own_prices_gives_the_one_pass(seed):
    days, prices = days_from(START, 12), random_prices(seed, days_from(START - DAY, 13))
    settings = {"window_days": 2, "max_reference_age_days": 2, "markup_step_eur_per_mwh": 0.5}
    at_once = days_forecast(
        prices, BORDERS, START, dict.fromkeys(days, 30), ForecastSettings(**settings)
    )
    applied = []
    for day in days:
        before = prices.filter(pl.col("delivery_day") < day)
        frame, _ = forecast(
            before, day, 30, applied=pl.concat(applied) if applied else None, **settings
        )
        assert_frame_equal(frame, at_once[day][0])
        applied.append(published(frame, day))
    assert pl.concat(applied)["markup_level_eur_per_mwh"].n_unique() > 1
