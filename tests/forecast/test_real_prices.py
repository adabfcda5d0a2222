"""The prices of 2023, against a worked example and the TSOs' own document."""

from datetime import date

import polars as pl
import pytest

from orchestration import catalogue
from solvers.balancing.forecast.settings import BacktestSettings, ForecastSettings
from solvers.balancing.validation.prices import validate
from tests.forecast.prices import days_from


@pytest.fixture(scope="module")
def year(reference_data):
    files = sorted((reference_data / "data/balancing/da_prices_38_zones").glob("*_2023-*.csv"))
    wide = pl.concat(pl.read_csv(file, infer_schema=False) for file in files)
    prices = wide.unpivot(index="CET").select(
        delivery_day=pl.col("CET").str.head(10).str.to_date(),
        mtu_start_utc=pl.col("CET").str.to_datetime("%F %T%:z").dt.replace_time_zone(None),
        zone=pl.col("variable").str.replace_all("-DA_price|_", ""),
        mtu_minutes=60,
        price_eur_per_mwh=pl.col("value").cast(pl.Float64),
    )
    start = date(2023, 1, 2)
    return validate(
        prices,
        pl.DataFrame({"from_zone": ["SE4", "SE2"], "to_zone": ["DK2", "SE3"]}),
        catalogue.empty("forecast_factors"),
        None,
        start,
        days_from(start, 364),
        ForecastSettings(),
        BacktestSettings(),
    )


@pytest.mark.parametrize(
    ("zone", "mean_initial", "mean_error", "days_at_level"),
    [
        ("SE4", 16.6491, 8.5214, [127, 30, 33, 10, 164]),
        ("SE2", 11.7568, 6.4239, [165, 40, 45, 37, 77]),
    ],
)
def test_2023_matches_the_worked_example(year, zone, mean_initial, mean_error, days_at_level):
    rows = year["forecast_results"].filter(from_zone=zone)
    initial, actual = rows["initial_value_eur_per_mwh"], rows["actual_value_eur_per_mwh"]
    assert len(rows) == 8736
    assert round(initial.mean(), 4) == mean_initial
    assert round((actual - initial).clip(0).mean(), 4) == mean_error
    levels = year["markup_results"].filter(from_zone=zone)["markup_level_eur_per_mwh"]
    assert [(levels == level).sum() for level in range(1, 6)] == days_at_level


def test_15_june_matches_the_tsos_a38_document(year):
    rows = year["forecast_results"].filter(from_zone="SE4", delivery_day=date(2023, 6, 15))
    assert rows["initial_value_eur_per_mwh"].to_list() == [0] * 4 + [0.10] + [0] * 18 + [0.17]
    allocated_mw = pl.Series([39, 0, 0, 0, 0, 52, 52, 36, 52] + [39] * 15)
    costs = (rows["actual_value_eur_per_mwh"] * allocated_mw).round(2).to_list()
    assert {hour: cost for hour, cost in enumerate(costs, 1) if cost} == {
        6: 30.16,
        7: 204.36,
        21: 2.34,
    }
