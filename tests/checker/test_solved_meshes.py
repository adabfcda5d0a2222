"""The checker on the solvers' own results: sound ones pass, and each rule finds its faults."""

import pytest

from orchestration.quality.schedule_checker import RULES, check_schedules
from orchestration.warehouse.connection import connect
from tests.checker.flexible import CURATIVE, flexible_mesh
from tests.solved import raw_warehouse, solve_study

COORDINATED = {"coordination": "country", "cross_scope_markup_eur_per_mwh": 2}
FAULTS = {
    "generators_keep_their_limits": [
        "update raw.commitments set min_stable_mw = 1.5 * min_stable_mw",
        "update raw.nodal_unit_results set output_mw = 1 where on_share = 0",
        "delete from raw.unit_results where unit = 'wind'",
    ],
    "units_are_on_or_off": [
        "update raw.unit_results set on_after_redispatch_share = 0.5 where on_share = 1",
        "update raw.unit_results set on_share = 1 where unit = 'plant n00'",
    ],
    "minimum_times_are_kept": ["update raw.commitments set min_up_hours = 48"],
    "must_run_units_are_on": [
        "update raw.generators set min_output_mw = 1, min_output_series = null"
    ],
    "ramps_are_kept": [
        "update raw.generators set ramp_up_mw_per_h = 0.9 * ramp_up_mw_per_h",
        "update raw.commitments set start_ramp_mw = 0",
    ],
    "stores_keep_their_limits": [
        "update raw.stores set min_output_mw = 0",
        "update raw.stores set energy_capacity_mwh = initial_level_mwh",
    ],
    "levels_follow_from_output": [
        "update raw.stores set charge_efficiency_share = 0.8",
        "update raw.stores set initial_level_mwh = 2 * initial_level_mwh where unit = 'lake'",
    ],
    "load_is_served_or_accounted_for": [
        "update raw.loads set load_mw = 1.01 * load_mw",
        "update raw.node_results set load_shedding_mw = load_mw + 1",
        "update raw.nodal_node_results set elastic_response_mw = 1",
    ],
    "demand_response_keeps_its_limits": [
        "update raw.demand_response set max_duration_hours = 1",
        "update raw.demand_response set max_daily_energy_mwh = 100",
        "update raw.node_results set demand_response_after_redispatch_mw = 0",
    ],
    "reserves_are_as_stated": [
        "update raw.generators set holds_reserves = false",
        "delete from raw.reserve_results where stage = 'nodal'",
    ],
    "costs_follow_from_the_schedule": [
        "update raw.commitments set start_cost_eur = start_cost_eur + 1",
        "update raw.settings set setting_value = '[]' where setting = 'redispatch.markups'",
        "update raw.node_results set redispatch_cost_eur = 0",
        "update raw.demand_response set activation_price_eur_per_mwh = 1",
    ],
    "fixed_units_are_not_moved": ["update raw.generators set is_fixed_in_redispatch = true"],
    "stores_are_neutral_over_the_day": [
        "update raw.unit_results set level_after_redispatch_mwh = level_after_redispatch_mwh + 1",
        "update raw.unit_results set after_redispatch_mw = market_mw + 1 where unit = 'lake'",
    ],
    "starts_have_their_notice": [
        "update raw.unit_results set on_share = 0, on_after_redispatch_share = 1"
    ],
    "scopes_keep_their_balance": [
        "update raw.settings set setting_value = null where setting like '%cross_scope_markup%'",
        "update raw.settings set setting_value = '1' where setting like '%cross_scope_limit%'",
    ],
    "links_and_shifters_keep_their_ranges": [
        "update raw.links set min_flow_mw = -1, max_flow_mw = 1",
        "update raw.branches set min_shift_deg = null, max_shift_deg = null",
    ],
    "flows_follow_from_injections": [
        "update raw.branches set susceptance_mw_per_rad = 5000 where element = 'l3'",
        "update raw.element_flows set flow_offset_mw = 1",
        "update raw.nodal_flows set limit_mw = null",
    ],
    "flows_are_secure_in_the_intact_grid": [
        "update raw.branches set rating_mw = rating_mw / 4",
        "update raw.nodal_node_results set load_shedding_mw = 1",
    ],
    "flows_are_secure_after_each_contingency": [
        "update raw.branches set rating_mw = 0.99 * rating_mw",
        "delete from raw.curative_actions",
    ],
    "curative_actions_are_possible": [
        "update raw.curative_actions set change_mw = 100 * change_mw, change_deg = 100 * change_deg"
    ],
}


def solved_mesh(folder, seed, hours, **settings):
    tables = solve_study(flexible_mesh(folder, seed, hours, **settings))
    return connect(raw_warehouse(tables, folder / "solved.duckdb"))


def all_faults(connection):
    check_schedules(connection)
    return connection.sql("from schedule_faults limit 5").fetchall()


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    redispatch = COORDINATED | {"curative": CURATIVE}
    with solved_mesh(tmp_path_factory.mktemp("mesh"), 1, 48, redispatch=redispatch) as connection:
        yield connection


def test_sound_schedules_pass(solved):
    assert all_faults(solved) == []


@pytest.mark.parametrize("commitment", ["full", "relaxed"])
def test_sound_schedules_with_elastic_load_pass_across_weeks(tmp_path, commitment):
    market = {"commitment": commitment, "reference_price_eur_per_mwh": 40, "max_gap": 0.01}
    with solved_mesh(tmp_path, 2, 168 + 24, market=market | {"max_work": 0}) as connection:
        assert all_faults(connection) == []


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.name)
def test_each_rule_finds_its_faults(solved, rule):
    for fault in FAULTS[rule.name]:
        solved.begin()
        try:
            solved.execute(fault)
            check_schedules(solved)
            assert solved.sql(rule.failing_rows_sql).fetchall(), fault
        finally:
            solved.rollback()
