"""Flow-based capacity. Each answer is worked by hand from the triangle: of a transfer between two
of its nodes, two thirds take the direct line."""

import math

import pandas as pd
import pytest
from pytest import approx

from solvers.review import coupling
from tests.capacity.cases import by_zone, cnec, notes, outputs, solved, with_neighbour
from tests.meshes import mesh, mesh_network
from tests.solved import solve_study
from tests.studies import empty_network, triangle_network

X_TO_N = "from_zone,to_zone,ntc_mw\nX,N,200\nX,A,200\n"


def test_an_elements_frm_sets_its_ram_and_its_security_limit(tmp_path):
    tables = solved(tmp_path, "split", files={"frms": "element,frm_mw\nN-S,100\n"})
    assert cnec(tables, "N-S")["ram_mw"] == approx(300)
    assert outputs(tables)["N"] == approx(450)
    limits = dict(tables["element_flows"].select("element", "limit_mw").rows())
    assert limits == approx({"N-S": 300, "N-E": 900, "S-E": 900})


def test_the_frm_of_one_cnec_leaves_the_others_alone(tmp_path):
    text = "element,contingency,frm_share\nN-S,,0.05\nN-S,N-E,0.2\n"
    tables = solved(tmp_path, "split", files={"frms": text}, settings={"network": {}})
    frms = [cnec(tables, "N-S", outage)["frm_mw"] for outage in (None, "N-E", "S-E")]
    assert frms == approx([20, 80, 20])
    assert tables["element_flows"].filter(element="N-S")["limit_mw"][0] == approx(380)


@pytest.mark.parametrize(
    ("rows", "amr_mw"),
    [
        ("DE,,,,0.62", 20),
        (",B,,,0.65", 50),
        (",B,,,0.9", 100),
        ("DE,,,,0.2\n,A,,,0.66\n,B,,,0.68", 60),
        (",B,,,0.2\n,,N-E,,0.8", 200),
        (",,N-E,status_quo,0.63\n,,N-E,,0.8\n,,N-E,split,0.1", 30),
    ],
)
def test_an_action_plan_sets_the_margin_that_trade_must_get(tmp_path, rows, amr_mw):
    text = f"country,zone,element,configuration,min_maczt_share\n{rows}\n"
    found = cnec(solved(tmp_path, "status_quo", files={"maczt_targets": text}), "N-E")
    assert (found["amr_mw"], found["ram_mw"]) == approx((amr_mw, 600 + amr_mw))


def test_a_rating_changes_with_the_season_in_every_step(tmp_path):
    network = triangle_network(2)
    network.set_snapshots(pd.date_range("2025-03-31 23:00", periods=2, freq="h"))
    network.lines_t.s_max_pu["N-E"] = [1.0, 0.8]
    text = "element,season,rating_mw,rating_share\nN-S,winter,500,\nN-E,summer,,0.5\n"
    tables = solved(tmp_path, "split", network, files={"seasonal_ratings": text})
    assert tables["unit_results"].filter(unit="N")["market_mw"].to_list() == approx([675, 540])
    assert tables["element_flows"].filter(element="N-E")["limit_mw"].to_list() == approx([900, 360])


def test_an_export_limit_holds_and_has_its_price(tmp_path):
    text = "zone,trade,max_mw\nN,export,300\nA,import,0\n"
    tables = solved(tmp_path, "split", files={"allocation_constraints": text})
    assert outputs(tables) == approx({"N": 300, "E": 480, "S": 120})
    assert by_zone(tables, "price_eur_per_mwh") == approx({"N": 10, "E": 35, "S": 50})
    used = tables["constraint_results"].select("trade_mw", "shadow_price_eur_per_mw")
    assert used.rows() == [approx((300, 10))]
    assert "their constraints do not apply: A." in notes(tables)


def test_a_countrys_import_limit_covers_all_its_zones_in_its_own_mtu(tmp_path):
    text = "country,trade,max_mw,mtu_start\nDE,import,70,2025-01-06T00:00Z\nDE,import,10,\n"
    tables = solved(tmp_path, "split", *with_neighbour(), files={"allocation_constraints": text})
    assert outputs(tables) == approx({"X": 70, "N": 470, "S": 360, "E": 0})


def test_an_ntc_neighbour_of_three_flow_based_zones_counts_in_their_cnecs(tmp_path):
    regions = {"Core": ["DE", "PL"]}
    tables = solved(
        tmp_path, "split", *with_neighbour(), {"ntcs": X_TO_N}, flow_based_regions=regions
    )
    assert outputs(tables) == approx({"X": 200, "N": 340, "S": 360, "E": 0})
    assert by_zone(tables, "price_eur_per_mwh") == approx({"X": 5, "N": 10, "S": 50, "E": 30})
    found = cnec(tables, "N-S")
    assert (found["region"], found["market_flow_mw"]) == ("Core", approx(360))
    assert "X-N" not in tables["cnec_results"]["cne"]


@pytest.mark.parametrize(("third", "f0_all_mw"), [([], 800 / 3), (["CH"], 300)])
def test_a_third_countrys_exchange_does_not_count_as_trade(tmp_path, third, f0_all_mw):
    regions = None if third else {"Core": ["DE", "PL"]}
    settings = {"third_countries": third, "flow_based_regions": regions}
    tables = solved(tmp_path, "status_quo", *with_neighbour(), {"ntcs": X_TO_N}, **settings)
    found = cnec(tables, "N-E")
    assert (found["f0_all_mw"], found["f0_ccr_mw"]) == approx((f0_all_mw, 800 / 3))
    assert found["amr_mw"] == approx(f0_all_mw + 100 - 300)


def test_two_regions_and_the_border_between_them_clear_as_one_market(tmp_path):
    network = empty_network(1)
    network.add("Bus", list("abcd"), v_nom=380.0)
    for name, rating in (("ab", 500.0), ("bc", 1000.0), ("cd", 200.0)):
        network.add("Line", name, bus0=name[0], bus1=name[1], x=10.0, s_nom=rating)
    for cost, node in enumerate("abcd", 1):
        network.add("Generator", node, bus=node, p_nom=1000.0, marginal_cost=10.0 * cost)
        network.add("Load", node, bus=node, p_set=300.0)
    zones, regions = {"status_quo": {n: n for n in "abcd"}}, {"W": ["a", "b"], "E": ["c", "d"]}
    tables = solved(tmp_path, "status_quo", network, zones, flow_based_regions=regions)
    borders = tables["border_results"]
    assert borders["border_kind"].to_list() == ["flow_based", "ntc", "flow_based"]
    assert borders["exchange_mw"].to_list() == approx([450, 350, 180])
    assert [cnec(tables, name)["region"] for name in ("ab", "cd")] == ["W", "E"]


def test_a_link_within_a_region_is_a_hub_that_relieves_the_lines(tmp_path):
    network = triangle_network(1)
    network.add("Link", "dc", bus0="N", bus1="S", p_nom=100.0, p_min_pu=-1.0)
    tables = solved(tmp_path, "split", network)
    assert outputs(tables)["N"] == approx(640)
    assert cnec(tables, "N-S")["ptdfs"][-1] == approx(-2 / 3)


def test_a_phase_shifter_widens_the_domain_where_the_market_wants_it(tmp_path):
    network, susceptance = triangle_network(2), 380**2 / 10
    network.remove("Line", "N-S")
    ranged = {"s_nom": 400.0, "phase_shift_min": -2.0, "phase_shift_max": 2.0}
    network.add("Transformer", "N-S", bus0="N", bus1="S", x=400 / susceptance, **ranged)
    network.loads_t.p_set["S"] = [900.0, 100.0]
    tables = solved(tmp_path, "split", network, phase_shifter_share=0.5)
    ram_mw = 360 + susceptance * math.radians(1) / 3
    assert cnec(tables, "N-S")["ram_mw"] == approx(ram_mw)
    assert tables["unit_results"].filter(unit="N")["market_mw"][0] == approx(1.5 * ram_mw)
    assert tables["capacity_actions"]["shift_deg"].to_list() == approx([1]), "idle when not needed"
    assert tables["element_flows"].filter(element="N-S")["flow_mw"][0] == approx(360)
    assert tables["violations"].is_empty()


@pytest.mark.parametrize("seed", [1, 2])
def test_watching_few_cnecs_finds_the_same_market_as_watching_all(tmp_path, monkeypatch, seed):
    folder, costs = mesh(tmp_path, mesh_network(seed, hours=6)), []
    for watched in (10_000, 3):
        monkeypatch.setattr(coupling, "_WATCHED", watched)
        tables = solve_study(folder, ["three"])
        costs.append(tables["solves"].filter(step="market")["objective_eur"].item())
    cnecs = tables["cnec_results"]
    assert (cnecs["market_flow_mw"] - cnecs["ram_mw"]).max() == approx(0, abs=1e-4)
    assert costs[1] == approx(costs[0])
