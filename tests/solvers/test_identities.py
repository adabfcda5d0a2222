"""What must hold on any grid, tried on seeded random ones."""

import numpy as np
import polars as pl
import pytest
from polars.testing import assert_frame_equal
from pytest import approx

from orchestration import catalogue
from orchestration.ingest.review.study import read_study
from tests.meshes import load_flow, mesh, mesh_network, node_injections
from tests.solved import solve_inputs, solve_study

CONFIGURATIONS = ("status_quo", "three")
SPUR = "l14"


@pytest.fixture(scope="module", params=range(4))
def seed(request):
    return request.param


@pytest.fixture(scope="module")
def tables(seed, tmp_path_factory):
    return solve_study(mesh(tmp_path_factory.mktemp("mesh"), mesh_network(seed)))


def objective(tables, step, **where):
    return tables["solves"].filter(step=step, **where)["objective_eur"].sum()


def overloads(tables, injected, outages):
    limits = {
        (e, k): 0.9 * mw for e, k, mw in tables["branches"]["element", "kind", "rating_mw"].rows()
    }
    found = {}
    for name, lost in outages.items():
        for element, flow in load_flow(tables["branches"], injected, lost).items():
            if abs(flow) > limits[element] + 1e-3:
                found[*element, *name] = flow
    return found


def single_outages(tables):
    elements = tables["branches"].filter(pl.col("element") != SPUR)["element", "kind"].rows()
    return {(None, None): (), **{element: (element,) for element in elements}}


def stored_overloads(tables, configuration, mtu):
    rows = tables["violations"].filter(configuration=configuration, mtu_start_utc=mtu)
    columns = "element", "kind", "contingency", "contingency_kind", "flow_mw"
    return {row[:-1]: row[-1] for row in rows.select(columns).rows()}


def test_market_and_redispatch_together_cost_what_the_nodal_run_costs(tables):
    for configuration in CONFIGURATIONS:
        units = tables["unit_results"].filter(configuration=configuration)
        nodes = tables["node_results"].filter(configuration=configuration)
        added = units["redispatch_cost_eur"].sum() + nodes["redispatch_cost_eur"].sum()
        assert added != 0
        market = objective(tables, "market", configuration=configuration)
        assert market + added == approx(objective(tables, "nodal"), rel=1e-8)


def test_another_load_flow_finds_the_same_overloads_and_none_after_redispatch(tables):
    outages, seen = single_outages(tables), 0
    for configuration in CONFIGURATIONS:
        for mtu in tables["mtus"]["mtu_start_utc"][::4]:
            before = overloads(tables, node_injections(tables, configuration, mtu, False), outages)
            assert stored_overloads(tables, configuration, mtu) == approx(before, abs=1e-5)
            assert not overloads(tables, node_injections(tables, configuration, mtu, True), outages)
            seen += len(before)
    assert seen
    assert set(tables["violations"]["stage"]) == {"market"}


def test_the_outage_of_a_spur_is_left_out_and_listed(tables):
    notes = tables["solver_notes"].filter(topic="left_out")
    assert notes["message"].str.ends_with(f": line {SPUR}.").to_list() == [True] * 3


def test_congestion_revenue_is_what_the_binding_limits_earn(tables):
    """Strong duality: prices, positions, shadow prices and margins must all be right."""
    zones = tables["zone_results"].filter(configuration="three")
    revenue = -(zones["price_eur_per_mwh"] * zones["net_position_mw"]).sum()
    cnecs = tables["cnec_results"].filter(configuration="three")
    earned = (cnecs["shadow_price_eur_per_mw"] * cnecs["ram_mw"]).sum()
    # The link, hub 4, goes from A to C, and earns what is left of the spread after its CNECs.
    price = zones.pivot("zone", index="mtu_start_utc", values="price_eur_per_mwh")
    toll = cnecs.group_by("mtu_start_utc", maintain_order=True).agg(
        toll=(
            pl.col("shadow_price_eur_per_mw")
            * pl.col("ptdfs")
            .list.eval(pl.element().get(0) - pl.element().get(2) + pl.element().get(3))
            .list.first()
        ).sum()
    )["toll"]
    link = (price["C"] - price["A"] - toll).abs().sum() * 80
    assert revenue == approx(earned + link, rel=1e-5)
    assert revenue > 0
    sums = (
        tables["zone_results"]
        .group_by("configuration", "mtu_start_utc")
        .agg(pl.sum("net_position_mw"))
    )
    assert sums["net_position_mw"].abs().max() < 1e-6


def test_every_cnec_keeps_seventy_per_cent_for_trade(tables):
    cnecs = tables["cnec_results"]
    assert (cnecs["ram_mw"] >= 0.7 * cnecs["fmax_mw"] - 1e-6).all()
    assert (cnecs["market_flow_mw"] <= cnecs["ram_mw"] + 1e-4).all()
    assert cnecs["contingency"].is_not_null().any()


def test_the_parts_of_a_flow_add_up_and_trade_causes_what_the_market_says(tables):
    parts = tables["flow_parts"]
    names = "allocated", "internal", "loop", "phase_shifter"
    total = sum(parts[f"{name}_flow_mw"] for name in names)
    assert (total - parts["flow_mw"]).abs().max() < 1e-6
    assert parts["phase_shifter_flow_mw"].abs().max() > 1
    key = "configuration", "mtu_start_utc", "cne", "kind", "contingency", "contingency_kind"
    both = tables["cnec_results"].join(
        parts.filter(stage="market").rename({"element": "cne"}),
        on=[*key, "direction"],
        nulls_equal=True,
    )
    assert len(both) == len(tables["cnec_results"]) / 2
    assert (both["market_flow_mw"] - both["allocated_flow_mw"]).abs().max() < 1e-5


def test_neither_the_order_of_rows_nor_the_slack_node_changes_a_result(tmp_path):
    inputs = read_study(mesh(tmp_path, mesh_network(0), market={"seed": 3}))
    first = solve_inputs(inputs, ["three"])
    renamed = {
        name: table.reverse().with_columns(
            pl.selectors.by_name("node", "from_node", "to_node", require_all=False).replace(
                {"n00": "z"}
            )
        )
        for name, table in inputs.items()
    }
    second = solve_inputs(renamed, ["three"])
    for name in ("zone_results", "unit_results", "cnec_results", "flow_parts"):
        assert_frame_equal(first[name], second[name], abs_tol=1e-3, check_row_order=True)


def test_contingencies_of_several_elements_of_a_link_and_of_a_generator(tmp_path):
    (tmp_path / "outages.csv").write_text(
        "contingency,element,kind\npair,l1,line\npair,l0,transformer\ncable,dc,link\n"
        "both,dc,link\nboth,l5,line\ntrip,plant n00,generator\ncut,l5,line\ncut,l6,line\n"
    )
    network = mesh_network(1, hours=8)
    network.lines["s_nom"] *= 0.6
    tables = solve_study(mesh(tmp_path, network, network={"contingencies": "outages.csv"}))
    others = tables["generators"].filter(pl.col("unit") != "plant n00")
    capacity = others.group_by("node").agg(pl.col("capacity_mw").sum())
    pickup = dict(capacity.with_columns(pl.col("capacity_mw") / pl.sum("capacity_mw")).rows())
    seen = set()
    for mtu in tables["mtus"]["mtu_start_utc"]:
        here = {"configuration": "status_quo", "mtu_start_utc": mtu}
        for after in (False, True):
            injected = node_injections(tables, "status_quo", mtu, after)
            link = tables["element_flows"].filter(**here, kind="link")
            carried = link["flow_after_redispatch_mw" if after else "flow_mw"].item()
            no_link = injected | {
                "n02": injected["n02"] + carried,
                "n09": injected["n09"] - carried,
            }
            unit = tables["unit_results"].filter(**here, unit="plant n00")
            lost = unit["after_redispatch_mw" if after else "market_mw"].item()
            tripped = {
                n: mw + lost * (pickup.get(n, 0) - (n == "n00")) for n, mw in injected.items()
            }
            pair = (("l1", "line"), ("l0", "transformer"))
            found = overloads(tables, injected, {(None, None): (), ("pair", "multiple"): pair})
            without_link = {("cable", "link"): (), ("both", "multiple"): (("l5", "line"),)}
            found |= overloads(tables, no_link, without_link)
            found |= overloads(tables, tripped, {("trip", "generator"): ()})
            expected = {} if after else stored_overloads(tables, "status_quo", mtu)
            assert found == approx(expected, abs=1e-5)
            seen |= {key[2] for key in found}
    assert seen >= {"pair", "cable", "both", "trip"}
    assert "multiple cut" in tables["solver_notes"].filter(topic="left_out")["message"][0]


def test_the_nodal_run_matches_pypsa_with_storage(tmp_path):
    network = mesh_network(2, stores=True)
    tables = solve_study(mesh(tmp_path, network, network={"contingencies": "none"}), [None])
    half = network.storage_units.p_nom * network.storage_units.max_hours / 2
    network.storage_units_t.state_of_charge_set = (
        half.to_frame(network.snapshots[-1]).T.reindex(network.snapshots).astype(float)
    )
    network.lines["s_max_pu"] = network.transformers["s_max_pu"] = 0.9
    network.optimize(log_to_console=False, include_objective_constant=False)
    assert objective(tables, "nodal") == approx(network.objective, rel=1e-8)
    prices = tables["nodal_node_results"]["price_eur_per_mwh"].to_numpy().reshape(24, -1)
    np.testing.assert_allclose(prices, network.buses_t.marginal_price, atol=1e-4)


def test_stores_carry_their_level_over_weeks_and_end_where_they_began(tmp_path):
    network = mesh_network(3, hours=2 * 168 + 30, stores=True)
    network.loads_t.p_set.iloc[168:] *= 1.6
    tables = solve_study(mesh(tmp_path, network))
    for configuration in CONFIGURATIONS:
        lake = tables["unit_results"].filter(configuration=configuration, unit="lake")
        for output, level in (
            ("market_mw", "level_mwh"),
            ("after_redispatch_mw", "level_after_redispatch_mwh"),
        ):
            expected = 9000 + (30 - lake[output] / 0.9).cum_sum()
            np.testing.assert_allclose(lake[level], expected, atol=1e-4)
            assert lake[level][-1] == approx(9000)
        assert lake["level_mwh"][167] > 12_000, "water is saved for the dearer weeks"
        daily = lake.group_by(pl.col("mtu_start_utc").dt.date()).agg(pl.selectors.float().sum())
        np.testing.assert_allclose(daily["market_mw"], daily["after_redispatch_mw"], atol=1e-4)
    assert tables["nodal_unit_results"].filter(unit="lake")["level_mwh"][-1] == approx(9000)


NETWORK = mesh_network(0, hours=6)
SETTINGS = [
    {"network": {"min_voltage_kv": 400}},
    {"network": {"contingencies": "none"}},
    {"capacity": {"frm_share": 0.2}},
    {"capacity": {"min_maczt_share": 0.4}},
    {"capacity": {"min_ram_share": 0.9}},
    {"capacity": {"ptdf_threshold": 0.3}},
    {"capacity": {"gsk": "capacity"}},
    {"capacity": {"gsk": "flat"}},
    {"capacity": {"gsk": "keys.csv"}},
    {"capacity": {"lodf_threshold": 0.5}},
    {"capacity": {"base_case": "nodal"}},
    {"capacity": {"ntc_share": 0.05}},
    {"capacity": {"ntcs": "ntcs.csv"}},
    {"market": {"voll_eur_per_mwh": 40}},
    {"market": {"random_markup_eur_per_mwh": 0.5}},
    {"market": {"seed": 1}},
    {"redispatch": {"upward_markup_share": 0.1}},
    {"redispatch": {"downward_markup_share": 0.1}},
    {"redispatch": {"upward_markup_eur_per_mwh": 1}},
    {"redispatch": {"downward_markup_eur_per_mwh": 1}},
    {"redispatch": {"voll_eur_per_mwh": 40}},
]


def outcome(folder, **settings):
    folder.joinpath("keys.csv").write_text("node,weight\nn00,1\nn05,1\nn09,1\n")
    folder.joinpath("ntcs.csv").write_text("from_zone,to_zone,ntc_mw\nA,C,0\nA,B,10\n")
    tables = solve_study(mesh(folder, NETWORK, **{"market": {}, **settings}), ["three"])
    return [tables[name] for name in catalogue.REVIEW_RESULTS if not name.startswith("solve")]


@pytest.fixture(scope="module")
def default_outcome(tmp_path_factory):
    return outcome(tmp_path_factory.mktemp("default"))


def test_a_second_run_gives_the_same_results(tmp_path, default_outcome):
    assert all(map(pl.DataFrame.equals, outcome(tmp_path), default_outcome))


@pytest.mark.parametrize("changed", SETTINGS, ids=str)
def test_every_setting_changes_some_result(tmp_path, default_outcome, changed):
    assert not all(map(pl.DataFrame.equals, outcome(tmp_path, **changed), default_outcome))
