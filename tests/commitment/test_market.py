"""Worked examples of the market at one node (BZR Art. 4(3) to 4(6), 7)."""

import pytest
from pytest import approx

from tests.commitment.cases import committed, hourly, output, plant, prices, solved, time

COAL_AND_GAS = {"generators": [plant("coal", 10, 100), plant("gas", 50)]}
TIGHT = {"generators": [plant("coal", 10, 80), plant("peaker", 100)]}


def mill(**limits):
    usual = {"unit": "mill", "node": "S", "max_response_mw": 15, "activation_price_eur_per_mwh": 50}
    return {"demand_response": [usual | limits]}


def response(tables):
    return hourly(tables, "node_results", "demand_response_mw")


def reserve(direction, mw):
    return [{"area": "DE", "reserve": "FRR", "direction": direction, "reserve_mw": mw}]


def test_a_unit_at_its_minimum_sets_no_price_and_its_start_is_in_none(tmp_path):
    gas = committed("gas", 40, start_cost_eur=700, no_load_cost_eur_per_h=30, stop_cost_eur=9)
    files = {"parameters": [gas | {"is_initially_on": False}]}
    tables = solved(tmp_path, [90, 110, 160, 90], COAL_AND_GAS, files)
    assert output(tables, "gas") == approx([0, 40, 60, 0])
    assert prices(tables) == approx([10, 10, 50, 10])
    assert output(tables, "gas", "generation_cost_eur") == approx([0, 2730, 3030, 9])


@pytest.mark.parametrize("commitment", ["full", "relaxed"])
def test_a_unit_that_stops_two_hours_before_the_week_ends_stays_off_four_more(tmp_path, commitment):
    files = {"parameters": [committed("coal", 50, min_down_hours=6)]}
    load = [100] * 166 + [0] * 2 + [100] * 6
    tables = solved(tmp_path, load, COAL_AND_GAS, files, market={"commitment": commitment})
    assert output(tables, "coal")[165:] == approx([100] + [0] * 6 + [100] * 2)


def test_a_minimum_up_time_and_a_ramp_reach_into_the_next_week(tmp_path):
    gas = committed("gas", 20, min_up_hours=5, ramp_down_mw_per_h=30, is_initially_on=False)
    load = [100] * 167 + [200] + [100] * 6
    tables = solved(tmp_path, load, COAL_AND_GAS, {"parameters": [gas]})
    assert output(tables, "gas")[166:] == approx([0, 100, 70, 40, 20, 20, 0, 0])


def test_maintenance_derates_a_unit_and_stops_it_below_its_minimum(tmp_path):
    periods = [
        {"unit": "coal", "from": time(hour), "to": time(hour + 1), "available_share": share}
        for hour, share in ((1, 0.6), (2, 0.4))
    ]
    files = {"parameters": [committed("coal", 50, min_down_hours=2)], "maintenance": periods}
    tables = solved(tmp_path, [100, 100, 100, 50, 100], COAL_AND_GAS, files)
    assert output(tables, "coal") == approx([100, 60, 0, 0, 100])


def test_must_run_keeps_a_dear_unit_on_at_no_less_than_its_minimum(tmp_path):
    periods = [
        {"unit": "gas", "from": time(hour), "to": time(hour + 1), "must_run_mw": mw}
        for hour, mw in ((1, 10), (2, 45))
    ]
    files = {"parameters": [committed("gas", 30)], "must_run": periods}
    tables = solved(tmp_path, [90] * 4, COAL_AND_GAS, files)
    assert output(tables, "gas") == approx([0, 30, 45, 0])
    assert prices(tables) == approx([10] * 4)


def test_demand_responds_from_its_price_up_to_its_power(tmp_path):
    tables = solved(tmp_path, [70, 90, 100], TIGHT, mill())
    assert response(tables) == approx([0, 10, 15])
    assert prices(tables) == approx([10, 50, 100])
    utility = [55 * 10_000 + 15 * 50, 75 * 10_000 + 5 * 50, 85 * 10_000]
    assert hourly(tables, "node_results", "utility_eur") == approx(utility)


def test_demand_responds_within_its_hourly_power(tmp_path):
    rows = [
        {"mtu_start": time(n), "unit": "mill", "available_mw": mw} for n, mw in enumerate([4, 9])
    ]
    tables = solved(tmp_path, [100, 100], TIGHT, mill() | {"demand_response_hourly": rows})
    assert response(tables) == approx([4, 9])


def test_demand_response_has_its_energy_anew_each_day(tmp_path):
    mw = response(solved(tmp_path, [100] * 48, TIGHT, mill(max_daily_energy_mwh=40)))
    assert [sum(mw[:24]), sum(mw[24:])] == approx([40, 40])


@pytest.mark.parametrize(("load", "mw"), [(100, 15), (85, 5)])
def test_demand_response_pauses_after_its_longest_run(tmp_path, load, mw):
    tables = solved(tmp_path, [load] * 5, TIGHT, mill(max_duration_hours=2))
    assert response(tables) == approx([mw, mw, 0, mw, mw])


def test_a_run_of_demand_response_counts_across_weeks(tmp_path):
    tables = solved(tmp_path, [70] * 165 + [100] * 4, TIGHT, mill(max_duration_hours=3))
    assert response(tables)[165:] == approx([15, 15, 15, 0])


@pytest.mark.parametrize(
    ("given", "exponent"),
    [({}, -0.2), ({"elasticity": -0.1}, -0.1), ({"elasticity_by_country": {"DE": -0.3}}, -0.3)],
)
def test_elastic_load_follows_its_curve_and_is_worth_the_area_under_it(tmp_path, given, exponent):
    grid = {"generators": [plant("a", 25, 200), plant("b", 50, 400), plant("c", 100)]}
    market = {"reference_price_eur_per_mwh": 50} | given
    tables = solved(tmp_path, [100, 400, 1000], grid, market=market)
    assert prices(tables) == approx([25, 50, 100])
    given_up = [100 * (1 - 0.5**exponent), 0, 1000 * (1 - 2**exponent)]
    assert hourly(tables, "node_results", "elastic_response_mw") == approx(given_up)
    # Per MW of forecast load, the area from the reference price to r times it.
    area = [50 * exponent / (1 + exponent) * (r ** (1 + exponent) - 1) for r in (0.5, 2)]
    cheap, usual, dear = hourly(tables, "node_results", "utility_eur")
    assert [cheap / 100 - usual / 400, dear / 1000 - usual / 400] == approx(area, rel=0.01)


@pytest.mark.parametrize(("direction", "holder"), [("up", "coal"), ("down", "gas")])
def test_a_generator_leaves_room_for_reserves(tmp_path, direction, holder):
    files = {
        "parameters": [{"unit": holder, "holds_reserves": True}],
        "reserves": reserve(direction, 20),
    }
    tables = solved(tmp_path, [100], COAL_AND_GAS, files)
    assert output(tables, "coal") == approx([80])
    assert hourly(tables, "reserve_results", "held_mw", stage="market") == approx([20])


@pytest.mark.parametrize(("penalty", "gas_mw", "held_mw"), [(61, 30, 20), (59, 0, 0)])
def test_a_unit_runs_to_hold_reserves_unless_missing_them_costs_less(
    tmp_path, penalty, gas_mw, held_mw
):
    """Its minimum costs 30 x (50 - 10) = 1,200 EUR, or 60 EUR for each MW of reserve."""
    files = {"parameters": [committed("gas", 30)], "reserves": reserve("up", 20)}
    market = {"reserve_penalty_eur_per_mw_h": penalty}
    tables = solved(tmp_path, [90], COAL_AND_GAS, files, market=market)
    assert output(tables, "gas") == approx([gas_mw])
    assert hourly(tables, "reserve_results", "held_mw", stage="market") == approx([held_mw])


@pytest.mark.parametrize(
    ("direction", "holder", "store_mw"), [("up", "coal", 21 * 0.8), ("down", "gas", 9 / 0.9)]
)
def test_a_store_holds_what_its_level_allows_for_an_hour(tmp_path, direction, holder, store_mw):
    store = {"name": "pump", "p_nom": 30, "max_hours": 1, "state_of_charge_initial": 21}
    store |= {"efficiency_dispatch": 0.8, "efficiency_store": 0.9}
    files = {
        "parameters": [{"unit": holder, "holds_reserves": True}],
        "reserves": reserve(direction, 25),
    }
    tables = solved(tmp_path, [100], COAL_AND_GAS | {"storage_units": [store]}, files)
    assert output(tables, "gas") == approx([25 - store_mw])


def test_a_zone_without_generation_and_one_without_load_have_prices_and_positions(tmp_path):
    grid = {"generators": [plant("coal", 10, bus="N")], "lines": [{"name": "a"}]}
    tables = solved(tmp_path, [30], grid, zones={"status_quo": {"N": "N", "S": "S"}})
    zones = tables["zone_results"].sort("zone")
    assert zones["price_eur_per_mwh"].to_list() == approx([10, 10])
    assert zones["net_position_mw"].to_list() == approx([30, -30])
