import re
from datetime import date, datetime

import polars as pl
import pytest

from orchestration import catalogue
from tests.dbt.two_zones import FIRST_DAY, SHORT_DAY
from tests.dbt.warehouses import PROJECT, assert_unit_tests_pass, two_zone_warehouse

FIRST_HOUR = "mtu_start_utc = '2024-03-29 23:00'"


def test_every_rule_gives_the_answer_worked_out_beforehand(tmp_path_factory):
    assert_unit_tests_pass(two_zone_warehouse(tmp_path_factory), "balancing")


def test_only_the_latest_version_of_a_day_is_published(two_zones):
    assert two_zones.sql(
        "select version, decided_at_utc, allocated_mw, limit_share, count(*) "
        f"from publication.art12_1_allocations where delivery_day = '{SHORT_DAY}' "
        "and from_zone = 'A' group by all"
    ).fetchall() == [(2, datetime(2024, 3, 29, 9), 120, 0.12, 23)]
    assert two_zones.sql(
        "select delivery_day, version, is_in_force from marts.allocation_versions order by all"
    ).fetchall() == [(FIRST_DAY, 1, True), (SHORT_DAY, 1, False), (SHORT_DAY, 2, True)]


def test_each_raised_limit_is_notified_with_its_cost(two_zones):
    assert two_zones.sql(
        "select limit_share, allocated_mw, raised_mw, limit_reason, forecast_day_ahead_cost_eur, "
        "actual_day_ahead_cost_eur from publication.art5_1b_notifications order by all"
    ).fetchall() == [
        (0.14, 140, 40, "B lacks bids.", 400, 480),
        (0.2, 200, 100, "B lacks bids.", 1000, 1200),
    ]


def test_a_shortfall_is_flagged_for_the_fall_back(two_zones):
    assert two_zones.sql(
        "select zone, procured_mw, imported_mw, shortfall_mw from marts.shortfalls"
    ).fetchall() == [("B", 50, 200, 50)]


def test_the_worked_example_gains_its_congestion_income(two_zones):
    found = two_zones.sql(
        "select tso_surplus_eur, provider_surplus_eur, zone_congestion_income_eur, "
        "forecast_benefit_eur, actual_benefit_eur from marts.balancing_benefits "
        f"where {FIRST_HOUR} order by zone"
    ).fetchall()
    assert found == [
        pytest.approx((200 * 3995, 0, 0.3 * 1500, 0.3 * 500, 0.3 * 300)),
        pytest.approx((300 * 3980, 0, 0.7 * 1500, 0.7 * 500, 0.7 * 300)),
    ]


def test_a_day_without_prices_has_no_actual_benefit(two_zones):
    assert two_zones.sql(
        "select count(forecast_benefit_eur), count(actual_benefit_eur) "
        f"from publication.art12_2b_benefits where delivery_day = '{SHORT_DAY}'"
    ).fetchall() == [(46, 0)]


def test_use_is_given_only_for_an_mtu_that_is_covered_in_full(two_zones):
    assert two_zones.sql(
        "select curtailed_mw, used_mw from publication.art12_2a_use where from_zone = 'A' "
        "order by mtu_start_utc limit 3"
    ).fetchall() == [(50, 30), (0, None), (0, None)]


def test_a_higher_default_shows_what_it_added(two_zones):
    assert two_zones.sql(
        "select first_day, mean_added_mw, added_value_eur, forecast_day_ahead_cost_eur, "
        "actual_day_ahead_cost_eur from marts.default_limit_periods where previous_limit_share > 0"
    ).fetchall() == [(SHORT_DAY, 20, 23 * 20 * 15, 23 * 20 * 10, None)]


def test_default_limits_are_listed_past_and_announced(two_zones):
    assert two_zones.sql(
        "select from_zone, first_day, last_day, default_limit_share "
        "from publication.art12_4_default_limits order by all"
    ).fetchall() == [
        ("A", FIRST_DAY, FIRST_DAY, 0.1),
        ("A", SHORT_DAY, date(2024, 4, 30), 0.12),
        ("A", date(2024, 5, 1), None, 0.14),
        ("B", FIRST_DAY, date(2024, 4, 30), 0.1),
        ("B", date(2024, 5, 1), None, 0.14),
    ]


def test_every_model_states_its_grain_and_has_the_catalogues_columns(two_zones):
    stored = dict(two_zones.sql("select view_name, comment from duckdb_views()").fetchall())
    for schema in ("marts", "publication"):
        for model in (PROJECT / "models/balancing" / schema).glob("*.sql"):
            assert re.search(r"One row\b", stored.get(model.stem) or model.read_text()), model.name
            found = two_zones.sql(f"from {schema}.{model.stem}").pl().schema
            declared = pl.Schema({name: catalogue.FIELDS[name].dtype for name in found})
            assert found == declared, model.name
