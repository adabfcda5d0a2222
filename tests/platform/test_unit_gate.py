"""The input gate's rules on commitment, demand response and reserves."""

import duckdb
import pytest

from orchestration.ingest.review.study import read_study
from orchestration.quality.review_units import RULES
from tests.nodal_study import write_nodal_study


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    folder = tmp_path_factory.mktemp("example")
    write_nodal_study(folder)
    with duckdb.connect() as connection:
        connection.execute("create schema raw")
        for name, rows in read_study(folder).items():
            rows.write_parquet(path := folder / f"{name}.parquet")
            connection.execute(f"create table raw.{name} as from read_parquet(?)", [str(path)])
        yield connection


@pytest.mark.parametrize(
    ("change", "rule"),
    [
        ("commitments set unit = unit || '?'", "commitments_unit_is_known"),
        ("commitments set min_up_hours = -1", "commitments_are_not_negative"),
        ("commitments set min_stable_mw = 1450", "committable_units_can_run"),
        ("generators set ramp_down_mw_per_h = -1", "ramps_are_not_negative"),
        ("demand_response set max_daily_energy_mwh = -1", "demand_response_is_not_negative"),
        ("loads set load_mw = 0 where node = 'Forge'", "demand_response_has_load"),
        ("reserves set direction = 'direct'", "reserves_are_up_or_down"),
        ("reserves set area = 'XC'", "reserve_areas_are_known"),
        ("generators set holds_reserves = null", "reserves_can_be_held"),
        (
            "series set factor = -1, series = 'a'; update raw.reserves set reserve_series = 'a'",
            "unit_series_are_not_negative",
        ),
    ],
)
def test_a_fault_fails_its_rule_and_no_other(warehouse, change, rule):
    warehouse.execute(f"begin; update raw.{change}")
    try:
        failed = [
            each.name for each in RULES if warehouse.execute(each.failing_rows_sql).fetchall()
        ]
    finally:
        warehouse.execute("rollback")
    assert failed == [rule]
