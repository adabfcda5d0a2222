import pytest

from orchestration.quality.review_publication import RULES

ONE_HOUR = "mtu_start_utc = '2030-01-01 01:00'"
FAULTS = {
    "no_annex_item_is_missing": [
        "delete from publication.annex_index where annex_item = 'II.1.h'",
        "update publication.annex_index set absence_reason = null where annex_item = 'A.1.d'",
        "drop table publication.a3_load_series",
    ],
    "nothing_is_empty": ["delete from raw.mtus", "delete from raw.nodal_node_results"],
    "no_mtu_is_missing": [
        f"delete from raw.zone_results where {ONE_HOUR}",
        "delete from raw.unit_results where configuration = 'split'",
        "insert into raw.node_results from raw.node_results limit 1",
        "update raw.element_flows set element = 'N-S' where element = 'N-E'",
    ],
    "no_nodal_mtu_is_missing": [f"delete from raw.nodal_flows where {ONE_HOUR}"],
    "no_solve_is_missing": [
        f"delete from raw.solves where step = '{step}'"
        for step in ("capacity", "market", "redispatch", "nodal")
    ],
    "bounds_are_below_objectives": [
        "update raw.solves set bound_eur = objective_eur + 1",
        "update raw.solves set bound_eur = '-inf'",
    ],
    "prices_are_numbers": [
        "update raw.zone_results set price_eur_per_mwh = 'nan'",
        "update raw.nodal_node_results set price_eur_per_mwh = null",
    ],
    "net_positions_sum_to_zero": ["update raw.zone_results set net_position_mw = 1"],
    "zones_balance": [
        "update raw.zone_results set net_position_mw = -net_position_mw",
        "update raw.zone_results set net_position_after_redispatch_mw = 0",
    ],
    "exchanges_match_net_positions": ["delete from raw.border_results where from_zone = 'N'"],
    "nodes_balance_after_redispatch": [
        "update raw.unit_results set after_redispatch_mw = market_mw",
        "update raw.unit_results set after_redispatch_mw = null where unit = 'E'",
    ],
    "nodes_balance_in_the_nodal_run": ["update raw.nodal_flows set flow_mw = -flow_mw"],
    "stores_end_level": [f"update raw.nodal_unit_results set level_mwh = 0 where {ONE_HOUR}"],
    "units_keep_their_limits": ["update raw.unit_results set available_mw = 899"],
    "the_market_keeps_its_capacities": [
        "update raw.cnec_results set market_flow_mw = ram_mw + 1",
        "update raw.border_results set border_kind = 'ntc', forward_ntc_mw = 400, "
        "backward_ntc_mw = 179",
    ],
    "margins_add_up": ["update raw.cnec_results set amr_mw = 0"],
    "no_overload_is_left": [
        "update raw.violations set stage = 'redispatch'",
        "update raw.violations set stage = 'nodal', configuration = null",
        "update raw.element_flows set flow_after_redispatch_mw = -flow_mw",
        "update raw.nodal_flows set flow_mw = 361",
    ],
    "flow_parts_add_up": [
        "update raw.flow_parts set phase_shifter_flow_mw = 1",
        "update raw.flow_parts set zone_flows_mw = [0, 0]",
    ],
    "every_monitored_flow_is_decomposed": ["delete from raw.flow_parts where stage = 'redispatch'"],
    "welfare_adds_up": [
        "update marts.welfare set producer_surplus_eur = producer_surplus_eur + 1",
        "update marts.welfare set generation_cost_eur = 0",
        "update marts.nodal_welfare set welfare_eur = null",
    ],
    "congestion_revenue_matches_prices": ["update marts.welfare set congestion_revenue_eur = 0"],
    "countries_add_up": ["delete from marts.country_benefits where country = 'CZ'"],
    "the_best_is_recommended": [
        "delete from marts.recommendation",
        "update marts.recommendation set benefit_eur_per_year = 0",
        "delete from marts.ranking where is_status_quo",
    ],
}


def failed_rules(connection):
    return [rule.name for rule in RULES if connection.sql(rule.failing_rows_sql).fetchall()]


def test_the_worked_example_passes_every_rule(triangle):
    assert failed_rules(triangle) == []


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.name)
def test_each_rule_finds_its_faults(triangle, rule):
    for fault in FAULTS[rule.name]:
        triangle.begin()
        triangle.execute(fault)
        assert triangle.sql(rule.failing_rows_sql).fetchall(), fault
        triangle.rollback()
