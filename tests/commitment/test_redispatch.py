"""Worked examples of remedial actions (BZR Art. 9, 11). The market sends all the load from N, at
10 EUR/MWh, to S over lines of 100 MW. A MWh moved to gas costs 40 EUR, and to the peaker 70."""

import math

import pytest
from pytest import approx

from tests.commitment.cases import committed, hourly, output, plant, redispatch_cost, solved

PLANTS = [plant("coal", 10, bus="N"), plant("gas", 50), plant("peaker", 80)]
ONE_LINE = {"generators": PLANTS, "lines": [{"name": "a"}]}
MILL = {"unit": "mill", "node": "S", "max_response_mw": 4, "activation_price_eur_per_mwh": 30}


def shifter(degrees):
    return {
        "phase_shifters": [{"element": "a", "min_shift_deg": -degrees, "max_shift_deg": degrees}]
    }


def curative(*actions, **settings):
    return {"curative": {"actions": list(actions)} | settings}


@pytest.mark.parametrize(
    ("parameters", "gas_mw", "cost"),
    [
        ({"start_cost_eur": 1000}, [60] * 4, 4 * 60 * 40 + 1000),
        ({"start_cost_eur": 5000}, [0] * 4, 4 * 50 * 70),
        ({"start_cost_eur": 1000, "start_up_hours": 2}, [0, 0, 60, 60], 7000 + 4800 + 1000),
        ({"is_fixed_in_redispatch": True}, [0] * 4, 4 * 50 * 70),
    ],
)
def test_redispatch_starts_a_unit_if_it_pays_and_may(tmp_path, parameters, gas_mw, cost):
    files = {"parameters": [committed("gas", 60, is_initially_on=False, **parameters)]}
    tables = solved(tmp_path, [150] * 4, ONE_LINE, files)
    assert output(tables, "gas", "after_redispatch_mw") == approx(gas_mw)
    assert redispatch_cost(tables) == approx(cost)


def test_a_unit_that_redispatch_started_is_not_paid_a_second_start_at_midnight(tmp_path):
    files = {"parameters": [committed("gas", 50, is_initially_on=False, start_cost_eur=1000)]}
    assert redispatch_cost(solved(tmp_path, [150] * 48, ONE_LINE, files)) == approx(
        48 * 2000 + 1000
    )


def test_redispatch_leaves_reserves_held(tmp_path):
    files = {
        "parameters": [{"unit": "gas", "holds_reserves": True}],
        "reserves": [{"area": "DE", "reserve": "FRR", "direction": "up", "reserve_mw": 970}],
    }
    assert redispatch_cost(solved(tmp_path, [150], ONE_LINE, files)) == approx(30 * 40 + 20 * 70)


@pytest.mark.parametrize(("is_fixed", "cost"), [(False, 4 * 25 + 46 * 40), (True, 50 * 40)])
def test_demand_responds_at_short_notice_for_its_price_and_markup(tmp_path, is_fixed, cost):
    files = {"demand_response": [MILL | {"is_fixed_in_redispatch": is_fixed}]}
    markup = {"demand_response_markup_eur_per_mwh": 5}
    tables = solved(tmp_path, [150], ONE_LINE, files, redispatch=markup)
    assert redispatch_cost(tables) == approx(cost)


@pytest.mark.parametrize("degrees", [0.1, 1.0])
def test_a_phase_shifter_spares_redispatch_and_lowers_the_nodal_cost(tmp_path, degrees):
    """The weak one of two equal lines carries (transfer - susceptance x angle) / 2 <= 50 MW."""
    grid = {
        "generators": PLANTS,
        "lines": [{"name": "a", "s_nom": 50}, {"name": "b", "s_nom": 200}],
    }
    gas_mw = max(150 - 100 - 380**2 / 10 * math.radians(degrees), 0)
    zonal = solved(tmp_path / "zonal", [150], grid, shifter(degrees))
    assert redispatch_cost(zonal) == approx(40 * gas_mw, abs=1e-6)
    nodal = solved(tmp_path / "nodal", [150], grid, shifter(degrees), run=None)
    assert hourly(nodal, "nodal_unit_results", "output_mw", unit="gas") == approx([gas_mw])
    price = hourly(nodal, "nodal_node_results", "price_eur_per_mwh", node="S")
    assert price == approx([50 if gas_mw else 10])


BY_COUNTRY = {"coordination": "country"}
AT_FIVE = BY_COUNTRY | {"cross_scope_markup_eur_per_mwh": 5}


@pytest.mark.parametrize(
    ("settings", "zone_of_e", "cost"),
    [
        ({"coordination": "full"}, "B", 50 * 25),
        (BY_COUNTRY, "A", 50 * 40),
        ({"coordination": "zone"}, "A", 50 * 25),
        ({"coordination": "zone"}, "B", 50 * 40),
        ({"coordination": {"both": ["DE", "FR"]}}, "B", 50 * 25),
        ({"coordination": {"alone": ["DE"]}}, "B", 50 * 40),
        (AT_FIVE, "B", 50 * 30),
        (AT_FIVE | {"cross_scope_limit_mw": 20}, "B", 20 * 30 + 30 * 40),
        (BY_COUNTRY | {"cross_scope_markup_eur_per_mwh": 16}, "B", 50 * 40),
    ],
)
def test_a_cheaper_plant_abroad_helps_as_far_as_coordination_goes(
    tmp_path, settings, zone_of_e, cost
):
    grid = {
        "generators": [*PLANTS, plant("abroad", 35, bus="E")],
        "lines": [{"name": "a"}, {"name": "tie", "bus0": "E", "s_nom": 1000}],
    }
    zones = {
        "country": {"N": "DE", "S": "DE", "E": "FR"},
        "status_quo": {"N": "A", "S": "A", "E": zone_of_e},
    }
    tables = solved(tmp_path, [150], grid, zones=zones, redispatch=settings)
    assert redispatch_cost(tables) == approx(cost)


@pytest.mark.parametrize(
    ("settings", "curative_mw"),
    [
        ({}, 0),
        (curative("generator"), 5),
        (curative("generator", response_minutes=30), 10),
        (curative("generator", "demand_response"), 5 + 4),
        (curative("generator", "shedding"), 15),
        (curative("generator", "shedding", temporary_limit_share=1.3), 30),
    ],
)
def test_what_can_act_after_an_outage_need_not_act_before(tmp_path, settings, curative_mw):
    """One of two lines is lost, and gas ramps by 20 MW an hour."""
    grid = {"generators": PLANTS[:2], "lines": [{"name": "a"}, {"name": "b"}]}
    files = {
        "parameters": [{"unit": "gas", "ramp_up_mw_per_h": 20}],
        "demand_response": [MILL | {"activation_price_eur_per_mwh": 200}],
    }
    network = {"contingencies": "all"}
    tables = solved(tmp_path, [150], grid, files, network=network, redispatch=settings)
    assert redispatch_cost(tables) == approx(40 * (50 - curative_mw))
    coal = tables["curative_actions"].filter(action="coal", contingency="a")
    assert coal["change_mw"].sum() == approx(-curative_mw)


@pytest.mark.parametrize(("settings", "transfer"), [({}, 150), (curative("phase_shifter"), 172.5)])
def test_a_curative_phase_shifter_takes_an_angle_for_each_outage(tmp_path, settings, transfer):
    """With s = susceptance x angle, b carries (T + s) / 2 without c, and a carries (3T - s) / 4
    without b. Both are at their limit, of 100 or 115 MW, where T is 1.5 times it."""
    grid = {
        "generators": PLANTS,
        "lines": [{"name": n, "x": 30 if n == "c" else 10} for n in "abc"],
    }
    files = shifter(5) | {"contingencies": [{"contingency": n, "element": n} for n in "bc"]}
    tables = solved(tmp_path, [200], grid, files, redispatch=settings)
    assert redispatch_cost(tables) == approx(40 * (200 - transfer))


@pytest.mark.parametrize(("settings", "transfer"), [({}, 200), (curative("link"), 230)])
def test_a_curative_link_moves_flow_to_the_corridor_that_is_whole(tmp_path, settings, transfer):
    lines = [{"name": f"{node}{n}", "bus0": node} for node in "NM" for n in (1, 2)]
    link = {"name": "dc", "bus0": "N", "bus1": "M", "p_nom": 300}
    grid = {"generators": PLANTS, "lines": lines, "links": [link]}
    tables = solved(tmp_path, [250], grid, network={"contingencies": "all"}, redispatch=settings)
    assert redispatch_cost(tables) == approx(40 * (250 - transfer))
