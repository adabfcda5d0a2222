import re

import polars as pl
import pytest

from orchestration import catalogue
from tests.dbt.warehouses import PROJECT, assert_unit_tests_pass, triangle_warehouse

FIRST_HOUR = "mtu_start_utc = '2030-01-01'"


def test_every_rule_gives_the_answer_worked_out_beforehand(tmp_path_factory):
    assert_unit_tests_pass(triangle_warehouse(tmp_path_factory), "review")


def test_splitting_the_triangle_gains_3600_an_hour(triangle):
    assert triangle.sql(
        "select configuration, round(benefit_eur_per_year), acceptability, is_recommended "
        "from marts.ranking order by rank"
    ).fetchall() == [
        ("split", 3600 * 8760, "pending", True),
        ("status_quo", 0, "status_quo", False),
    ]
    [(statement, is_provisional)] = triangle.sql(
        "select statement, is_provisional from marts.recommendation"
    ).fetchall()
    assert 'to "split"' in statement and "EUR 31.5 million a year" in statement
    assert is_provisional


def test_the_triangles_welfare_has_its_three_parts(triangle):
    assert triangle.sql(
        "select generation_cost_eur, consumer_surplus_eur, producer_surplus_eur, "
        f"congestion_revenue_eur from marts.welfare where {FIRST_HOUR} order by configuration"
    ).fetchall() == [(23_400, 900 * 9950, 0, 21_600), (9000, 900 * 9990, 0, 0)]


def test_a_day_without_redispatch_costs_nothing_and_availability_is_unknown(triangle):
    assert triangle.sql(
        "select configuration, rao_cost_eur, availability_cost_eur from marts.redispatch_costs "
        "order by all"
    ).fetchall() == [("split", 0, None), ("status_quo", 2 * 18_000, None)]


def test_zone_a_loops_300_mw_through_its_neighbour(triangle):
    assert triangle.sql(
        "select element, is_internal, zone_flow_mw from marts.zone_loop_flows "
        f"where {FIRST_HOUR} and stage = 'market' and zone = 'A' order by all"
    ).fetchall() == [("E-S", False, 300), ("N-E", False, 300), ("N-S", True, 600)]
    [(share,)] = triangle.sql(
        "select burdening_loop_flow_share from marts.element_summaries "
        "where configuration = 'status_quo' and element = 'N-E'"
    ).fetchall()
    assert share == pytest.approx(0.3)


def test_every_column_of_a_moved_warehouse_is_in_the_catalogue_with_its_type(triangle):
    tables = triangle.sql(
        "select table_schema || '.' || table_name from information_schema.tables "
        "where table_schema in ('marts', 'publication')"
    ).fetchall()
    assert len(tables) > 50
    for (table,) in tables:
        found = triangle.sql(f"from {table}").pl().schema
        assert found == pl.Schema({name: catalogue.FIELDS[name].dtype for name in found}), table


def test_every_model_states_its_grain(triangle):
    views = "select view_name, comment from duckdb_views()"
    stored = dict(
        triangle.sql(f"{views} union select table_name, comment from duckdb_tables()").fetchall()
    )
    for model in (PROJECT / "models/review").rglob("*.sql"):
        assert re.search(r"One row\b", stored.get(model.stem) or model.read_text()), model.name
