"""Phase shifters' ranges, topology, and the load flow with losses or in AC."""

import numpy as np
import polars as pl
import pytest
from pytest import approx

from orchestration.errors import CrosszoneError, InputError
from orchestration.ingest.review.study import read_study
from solvers.grid.ac import ac_flows
from solvers.review.model import Model
from solvers.review.settings import ChainSettings
from tests.meshes import load_flow, mesh, mesh_network, node_injections
from tests.solved import solve_study
from tests.studies import empty_network, triangle, triangle_network, write_study

RANGES = "element,kind,min_shift_deg,max_shift_deg\n"
CHANGES = "configuration,element,is_closed\n"


def with_file(folder, setting, text, network=None, **more):
    (folder / "file.csv").write_text(text)
    return triangle(folder, network, network={setting: "file.csv", **more})


def test_ranges_come_from_the_grid_or_from_a_file_and_a_fixed_shift_has_none(tmp_path):
    network = triangle_network(1)
    ends = {"bus0": "N", "bus1": "S", "x": 0.1, "s_nom": 500.0}
    network.add("Transformer", "a", phase_shift_min=-20.0, phase_shift_max=25.0, **ends)
    network.add("Transformer", "fixed", phase_shift=3.0, **ends)
    network.add("Transformer", "plain", **ends)
    tables = read_study(with_file(tmp_path, "phase_shifters", RANGES + "N-E,,-5,6\n", network))
    grid = Model(tables, ChainSettings()).grid
    ranges = zip(grid.branches["element"][grid.shifters], *grid.shift_range_deg, strict=True)
    assert list(ranges) == [("N-E", -5, 6), ("a", -20, 25), ("fixed", 3, 3)]


@pytest.mark.parametrize(
    ("setting", "text", "message"),
    [
        ("phase_shifters", RANGES + "N-E,,5,-5\n", "above max_shift_deg"),
        ("phase_shifters", RANGES + "N-E,,2,5\n", "outside the range"),
        ("phase_shifters", RANGES + "N-X,,-5,5\n", "no element 'N-X'"),
        ("topology_changes", CHANGES + "spilt,N-E,no\n", "not a configuration"),
        ("topology_changes", CHANGES + ",N-E,no\nsplit,S-E,no\n", "grid in configuration 'split'"),
    ],
)
def test_an_unusable_row_is_refused_with_its_cause(tmp_path, setting, text, message):
    with pytest.raises(InputError, match=message):
        read_study(with_file(tmp_path, setting, text))


def test_a_branch_is_open_for_all_but_the_configuration_that_closes_it(tmp_path):
    text = CHANGES + ",N-E,false\nsplit,N-E,true\n"
    folder = with_file(tmp_path, "topology_changes", text, triangle_network(2))
    tables = solve_study(folder)
    for configuration, without in (("status_quo", [("N-E", "line")]), ("split", [])):
        mtu = tables["mtus"]["mtu_start_utc"][0]
        injected = node_injections(tables, configuration, mtu, True)
        expected = {("N-E", "line"): 0} | load_flow(tables["branches"], injected, without)
        rows = tables["element_flows"].filter(configuration=configuration, mtu_start_utc=mtu)
        stored = rows.select("element", "kind", "flow_after_redispatch_mw").rows()
        assert {row[:2]: row[2] for row in stored} == approx(expected, abs=1e-6)
    # N reaches S over 360 MW only, and E supplies the rest.
    nodal = tables["nodal_flows"].filter(mtu_start_utc=mtu).select("element", "flow_mw")
    assert dict(nodal.rows()) == approx({"N-S": 360, "N-E": 0, "S-E": -540})


def test_an_outage_that_splits_the_switched_grid_is_left_out(tmp_path):
    text = CHANGES + ",N-E,false\n"
    tables = read_study(with_file(tmp_path, "topology_changes", text, contingencies="all"))
    assert Model(tables, ChainSettings()).outages.left_out["contingency"].to_list() == [
        "N-S",
        "S-E",
    ]


def two_nodes(folder, method, x=10.0):
    network = empty_network(2)
    network.add("Bus", ["a", "b"], v_nom=400.0)
    network.add("Line", "a-b", bus0="a", bus1="b", x=x, r=1.6, s_nom=2000.0)
    network.add("Generator", "plant", bus="a", p_nom=2000.0, marginal_cost=10.0)
    network.add("Load", "town", bus="b", p_set=1000.0)
    zones = {"status_quo": {"a": "A", "b": "A"}}
    return write_study(folder, network, zones, network={"load_flow": method})


def test_a_line_carries_its_load_and_half_of_its_losses(tmp_path):
    """f = 1000 + r f² / 2, with r = 1.6 / 400² per MW."""
    tables = solve_study(two_nodes(tmp_path, "dc_losses"))
    flow = (1 - np.sqrt(1 - 2 * 1e-5 * 1000)) / 1e-5
    for name in ("element_flows", "nodal_flows"):
        assert tables[name]["flow_mw"].to_list() == approx([flow] * 2)
        assert tables[name]["flow_offset_mw"].to_list() == approx([flow - 1000] * 2)


def test_an_ac_load_flow_that_has_no_solution_is_an_error(tmp_path):
    with pytest.raises(CrosszoneError, match="does not converge in 2 of 2 MTUs"):
        solve_study(two_nodes(tmp_path, "ac", x=200.0), ["status_quo"])


def test_the_ac_load_flow_takes_each_mtus_own_angle(tmp_path):
    """Around a ring of three like lines, each takes a third of the shift."""
    tables = read_study(with_file(tmp_path, "phase_shifters", RANGES + "N-S,,-30,30\n"))
    grid, angles = Model(tables, ChainSettings()).grid, np.array([30.0, -12.0, 30.0])
    injected = np.zeros((3, grid.points))
    injected[:, grid.shifter_points[0]] = angles
    flows = ac_flows(grid, injected, np.full((3, 3), 1 / 3), np.ones(3, bool))
    assert flows[:, grid.shifters[0]] == approx(-(380**2) / 10 * np.sin(np.radians(angles / 3)))


def lossy_mesh():
    network = mesh_network(1, hours=3)
    network.lines["r"], network.lines["b"] = network.lines["x"] / 8, 2e-4
    network.lines.loc["l2", ["type", "length"]] = "Al/St 240/40 4-bundle 380.0", 80.0
    network.transformers[["r", "tap_ratio", "tap_side", "model"]] = 0.002, 1.03, 1, "pi"
    network.remove("Generator", "plant n06")
    return network


def pypsa_flows(network, tables):
    """PyPSA's own load flow of the market's schedule, on the network as the user built it."""

    def wide(name, label, value):
        rows = tables[name].filter(pl.col("kind").is_in(["generator", "link"])).to_pandas()
        return rows.pivot(index="mtu_start_utc", columns=label, values=value)

    network.generators_t.p_set = wide("unit_results", "unit", "market_mw")
    network.links_t.p_set = wide("element_flows", "element", "flow_mw")
    network.generators["control"] = "PV"
    assert network.pf(distribute_slack=True)["converged"].all(axis=None)
    ends = (("line", network.lines_t), ("transformer", network.transformers_t))
    return {(n, kind): (t.p0[n] - t.p1[n]).to_numpy() / 2 for kind, t in ends for n in t.p0}


def test_ac_flows_are_those_of_pypsa(tmp_path):
    network = lossy_mesh()
    tables = solve_study(mesh(tmp_path, network, network={"load_flow": "ac"}), ["status_quo"])
    for (element, kind), flows in pypsa_flows(network, tables).items():
        stored = tables["element_flows"].filter(element=element, kind=kind)
        np.testing.assert_allclose(stored["flow_mw"], flows, atol=1e-3)
    assert tables["element_flows"]["flow_offset_mw"].abs().max() > 1


def test_redispatch_keeps_the_limits_with_losses_after_every_outage(tmp_path):
    network = lossy_mesh()
    network.lines["s_nom"] *= 0.7
    folder = mesh(tmp_path, network, network={"load_flow": "dc_losses"})
    tables = solve_study(folder, ["status_quo"])
    branches, margins = tables["branches"], []
    for mtu in tables["mtus"]["mtu_start_utc"]:
        rows = tables["element_flows"].filter(mtu_start_utc=mtu).join(branches, ["element", "kind"])
        # The stored flows, losses included, imply these injections.
        injected = dict.fromkeys(tables["nodes"]["node"], 0.0)
        for start, end, mw in rows.select(
            "from_node", "to_node", "flow_after_redispatch_mw"
        ).rows():
            injected[start] += mw
            injected[end] -= mw
        limits = {row[:2]: row[2] for row in rows.select("element", "kind", "limit_mw").rows()}
        for lost in limits.keys() - {("l14", "line")}:
            flows = load_flow(branches, injected, [lost])
            margins += [limits[branch] - abs(mw) for branch, mw in flows.items()]
    assert min(margins) == approx(0, abs=1e-3)
    assert set(tables["violations"]["stage"]) == {"market"}
