"""Balancing welfare on the triangle, worked out on paper in docs/review-balancing.md."""

import polars as pl
import pytest
from pytest import approx

from orchestration.errors import CrosszoneError
from tests.meshes import mesh, mesh_network
from tests.solved import solve_study
from tests.studies import triangle, triangle_network

NONE = {"up_mw": 0, "down_mw": 0}


def needs(zone="S", up_mw=0, down_mw=0):
    need = {"up_mw": up_mw, "down_mw": down_mw}
    return {
        "status_quo": {"A": need, "B": NONE},
        "split": {"N": NONE, "S": NONE, "E": NONE, zone: need},
    }


def study(folder, holders, network=None, units=None, **balancing):
    folder.joinpath("units.csv").write_text(
        "unit,holds_reserves\n" + "".join(f"{unit},true\n" for unit in holders)
    )
    units = {"parameters": "units.csv", **(units or {})}
    return triangle(folder, network, units=units, balancing={"monetise": True, **balancing})


def hourly(folder, configuration):
    costs = solve_study(folder, [configuration])["balancing_costs"]
    return (costs.select(pl.col(pl.Float64).sum()) / 24).row(0, named=True)


def test_reserve_behind_a_full_line_costs_the_trade_that_it_displaces(tmp_path):
    folder = study(tmp_path, "N", needs=needs(up_mw=150), imbalance_shares=[0.1, 0])
    whole, split = hourly(folder, "status_quo"), hourly(folder, "split")
    assert whole["forgone_trade_eur"] == whole["reservation_cost_eur"] == approx(0)
    assert split["forgone_trade_eur"] == approx(150 * (50 - 10))
    assert split["upward_held_mw"] == approx(150)
    assert split["activation_cost_eur"] == whole["activation_cost_eur"] == approx(90 * 10 / 2)


def test_a_unit_out_of_the_money_bids_its_loss_for_downward_reserve(tmp_path):
    folder = study(tmp_path, "E", needs=needs("E", down_mw=100), imbalance_shares=[-0.1])
    whole = hourly(folder, "status_quo")
    assert whole["reservation_cost_eur"] == approx(100 * (35 - 10))
    assert whole["activation_cost_eur"] == approx(-90 * 35)
    assert hourly(folder, "split")["reservation_cost_eur"] == approx(100 * (35 - 30))


def test_a_unit_in_the_money_bids_its_margin_and_the_rest_is_missing(tmp_path):
    network = triangle_network()
    network.generators.loc["N", "p_nom"] = 500.0
    folder = study(tmp_path, "N", network, needs=needs(up_mw=130), shortfall_eur_per_mw_h=200)
    whole = hourly(folder, "status_quo")
    assert whole["reservation_cost_eur"] == approx(100 * (35 - 10))
    assert whole["missing_reserve_cost_eur"] == approx(30 * 200)


def test_redispatch_that_takes_the_room_of_a_reserve_is_shown(tmp_path):
    network = triangle_network()
    network.lines.loc["N-S", "s_nom"] = 200.0
    tight = study(tmp_path, "N", network, needs=needs(down_mw=500), unit_share=0.5)
    tables = solve_study(tight, ["status_quo"])
    left = tables["unit_results"].filter(unit="N")["after_redispatch_mw"].mean()
    assert tables["balancing_costs"]["displaced_reserve_mw"].sum() / 24 == approx(500 - left)


def test_without_given_needs_they_follow_the_load(tmp_path):
    network = triangle_network()
    network.loads.loc["S", "p_set"] = 1750.0
    split = hourly(study(tmp_path, "NSE", network), "split")
    assert split["upward_need_mw"] == split["downward_need_mw"] == approx(200 - 150)


def test_a_single_zone_procures_on_its_own(tmp_path):
    given = {"status_quo": {"A": {"up_mw": 0, "down_mw": 100}}}
    folder = study(tmp_path, "E", needs=given, imbalance_shares=[-0.1])
    folder.joinpath("zones.csv").write_text(
        "node,country,status_quo,split\nN,DE,A,N\nS,DE,A,S\nE,DE,A,E\n"
    )
    whole = hourly(folder, "status_quo")
    assert (whole["reservation_cost_eur"], whole["activation_cost_eur"]) == approx((2500, -3150))


def test_reserves_that_the_market_holds_are_not_paid_for_twice(tmp_path):
    tmp_path.joinpath("reserves.csv").write_text("area,reserve,direction,reserve_mw\nDE,FRR,up,9\n")
    with pytest.raises(CrosszoneError, match="count that twice"):
        solve_study(study(tmp_path, "N", units={"reserves": "reserves.csv"}))


def test_a_zone_without_a_given_need_is_refused(tmp_path):
    with pytest.raises(CrosszoneError, match="Give exactly its zones: A, B"):
        solve_study(study(tmp_path, "N", needs={"status_quo": {"A": NONE}}))


def test_on_a_mesh_every_need_is_held_or_missing_and_the_market_is_untouched(tmp_path):
    network = mesh_network(3, stores=True)
    tmp_path.joinpath("units.csv").write_text("technology,holds_reserves\ncoal,true\n")
    units, on = {"parameters": "units.csv"}, {"monetise": True, "imbalance_shares": [0.02, -0.02]}
    plain = solve_study(mesh(tmp_path, network, units=units), ["three"])
    tables = solve_study(mesh(tmp_path, network, units=units, balancing=on), ["three"])
    assert plain["balancing_costs"].is_empty()
    assert tables["unit_results"].equals(plain["unit_results"])
    hours = tables["balancing_costs"].group_by("mtu_start_utc").agg(pl.col(pl.Float64).sum())
    covered = hours["upward_held_mw"] + hours["downward_held_mw"] + hours["missing_reserve_mw"]
    needed = hours["upward_need_mw"] + hours["downward_need_mw"]
    assert covered.to_list() == approx(needed.to_list(), abs=1e-3)
    assert hours["forgone_trade_eur"].min() > -1e-3
