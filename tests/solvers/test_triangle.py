"""The triangle whose every figure can be worked out on paper."""

import polars as pl
import pytest
from pytest import approx

from tests.solved import solve_study
from tests.studies import TRIANGLE_SETTINGS, TRIANGLE_ZONES, triangle, triangle_network, write_study


def first_hour(tables):
    start = tables["mtus"]["mtu_start_utc"].min()
    return {
        name: table.filter(mtu_start_utc=start) if "mtu_start_utc" in table else table
        for name, table in tables.items()
    }


def by(table, key, value, **where):
    return dict((table.filter(**where) if where else table).select(key, value).rows())


@pytest.fixture(scope="module")
def hour(tmp_path_factory):
    return first_hour(solve_study(triangle(tmp_path_factory.mktemp("triangle"))))


@pytest.mark.parametrize(
    ("configuration", "cne", "direction", "margins"),
    [
        ("status_quo", "N-E", "direct", (300, 100, 700)),
        ("status_quo", "N-E", "opposite", (-300, 0, 1200)),
        ("split", "N-S", "direct", (0, 0, 360)),
        ("split", "N-E", "direct", (0, 0, 900)),
        ("split", "N-E", "opposite", (0, 0, 900)),
    ],
)
def test_margins(hour, configuration, cne, direction, margins):
    row = hour["cnec_results"].filter(configuration=configuration, cne=cne, direction=direction)
    assert row.select("f0_all_mw", "amr_mw", "ram_mw").row(0) == approx(margins, abs=1e-6)


def test_an_internal_line_that_trade_does_not_load_is_no_cne(hour):
    assert set(hour["cnec_results"].filter(configuration="status_quo")["cne"]) == {"N-E", "S-E"}


def test_the_split_prices_the_bottleneck(hour):
    prices = hour["zone_results"], "zone", "price_eur_per_mwh"
    assert by(*prices, configuration="status_quo") == approx({"A": 10, "B": 10})
    assert by(*prices, configuration="split") == approx({"N": 10, "S": 50, "E": 30})
    output = by(hour["unit_results"], "unit", "market_mw", configuration="split")
    assert output == approx({"N": 540, "S": 360, "E": 0})
    binding = hour["cnec_results"].filter(pl.col("shadow_price_eur_per_mw") > 0)
    assert binding.select("cne", "shadow_price_eur_per_mw", "market_flow_mw").rows() == [
        ("N-S", approx(60), approx(360))
    ]


def test_the_status_quo_overloads_and_pays_for_redispatch(hour):
    found = hour["violations"].select("configuration", "stage", "element", "limit_mw", "excess_mw")
    assert found.rows() == [("status_quo", "market", "N-S", approx(360), approx(240))]
    units = hour["unit_results"].filter(configuration="status_quo")
    assert by(units, "unit", "after_redispatch_mw") == approx({"N": 540, "S": 360, "E": 0})
    assert units["redispatch_cost_eur"].sum() == approx(18_000)


def test_trade_inside_a_zone_loops_through_its_neighbour(hour):
    parts = hour["flow_parts"].filter(stage="market")
    loops = by(parts, "element", "loop_flow_mw", configuration="status_quo")
    assert loops == approx({"N-E": 300, "S-E": 300, "N-S": 0}, abs=1e-6)
    assert by(parts, "element", "internal_flow_mw", configuration="status_quo")["N-S"] == approx(
        600
    )
    assert parts.filter(configuration="split")["loop_flow_mw"].abs().max() < 1e-6


def test_nodal_prices(hour):
    prices = by(hour["nodal_node_results"], "node", "price_eur_per_mwh")
    assert prices == approx({"N": 10, "S": 50, "E": 30})
    active = hour["nodal_constraints"].select("element", "direction", "shadow_price_eur_per_mw")
    assert active.rows() == [("N-S", "direct", approx(60))]


def test_load_that_nothing_can_reach_is_shed_at_the_short_notice_voll(tmp_path):
    network = triangle_network()
    network.remove("Generator", ["S", "E"])
    hour = first_hour(
        solve_study(triangle(tmp_path, network, redispatch={"voll_eur_per_mwh": 2e4}))
    )
    nodes = hour["node_results"].filter(node="S")
    assert by(nodes, "configuration", "load_shedding_mw") == approx({"status_quo": 0, "split": 360})
    costs = by(nodes, "configuration", "redispatch_cost_eur")
    assert costs == approx({"status_quo": 360 * 20_000, "split": 0})
    assert by(hour["nodal_node_results"], "node", "price_eur_per_mwh")["S"] == approx(10_000)


def test_must_run_output_that_cannot_be_placed_is_spilled(tmp_path):
    network = triangle_network()
    network.generators.loc["N", "p_min_pu"] = 1.0
    hour = first_hour(solve_study(triangle(tmp_path, network)))
    north = hour["node_results"].filter(node="N", configuration="status_quo")
    assert north.select("spill_mw", "spill_after_redispatch_mw").row(0) == approx((100, 460))
    assert by(hour["zone_results"], "zone", "price_eur_per_mwh")["A"] == approx(-500)


def test_a_markup_by_technology_and_country_overrides_the_general_one(tmp_path):
    markups = [
        {"technology": "gas", "country": "DE", "downward_markup_eur_per_mwh": 3},
        {"country": "FR", "upward_markup_share": 5},
    ]
    hour = first_hour(solve_study(triangle(tmp_path, redispatch={"markups": markups})))
    assert hour["unit_results"]["redispatch_cost_eur"].sum() == approx(360 * (60 - 7))


def test_a_second_synchronous_area_trades_over_its_link(tmp_path):
    network = triangle_network()
    network.add("Bus", "I", v_nom=380.0)
    network.add("Generator", "I", bus="I", p_nom=500.0, marginal_cost=1.0)
    network.add("Load", "I", bus="I", p_set=50.0)
    network.add("Link", "cable", bus0="S", bus1="I", p_nom=100.0, p_min_pu=-1.0)
    zones = {
        "status_quo": TRIANGLE_ZONES["status_quo"] | {"I": "A"},
        "split": TRIANGLE_ZONES["split"] | {"I": "I"},
    }
    hour = first_hour(solve_study(write_study(tmp_path, network, zones, **TRIANGLE_SETTINGS)))
    secure = {"N": 540, "S": 260, "E": 0, "I": 150}
    units = hour["unit_results"]
    assert by(units, "unit", "market_mw", configuration="split") == approx(secure)
    assert by(units, "unit", "after_redispatch_mw", configuration="status_quo") == approx(secure)
    cable = hour["border_results"].filter(border_kind="hvdc")
    assert cable.select("from_zone", "to_zone", "exchange_mw").rows() == [("I", "S", approx(100))]
    # Inside zone A the market sells 450 MW from the island, of which the cable carries 100.
    assert hour["violations"].filter(kind="island")["excess_mw"].to_list() == approx([350, 350])
