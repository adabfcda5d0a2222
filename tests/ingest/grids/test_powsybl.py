"""CGMES, UCTE-DEF and XIIDM, against pypowsybl's load flow and PowSyBl's decompositions."""

import math
import shutil
import sys

import numpy as np
import pytest
import yaml
from pytest import approx

from orchestration.errors import InputError
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.grids import grid_paths, read_grid
from solvers.grid.network import Grid
from tests.solved import solve_study

PST = "NETWORK_PST_FLOW_WITH_COUNTRIES_NON_NEUTRAL.uct"


@pytest.fixture
def ucte(reference_data):
    return reference_data / "data/review/ucte-flow-decomposition"


@pytest.fixture
def cgmes(reference_data):
    return reference_data / "data/review/cgmes-microgrid"


def our_flows(path):
    tables = read_grid(path, 380, Notes())
    branches, units, loads = tables["branches"], tables["generators"], tables["loads"]
    grid = Grid(tables["nodes"], branches, tables["links"], units.clear())
    points = np.zeros(grid.points)
    np.add.at(points, grid.node_of(units["node"]), units["max_output_mw"].to_numpy())
    np.add.at(points, grid.node_of(loads["node"]), -loads["load_mw"].to_numpy())
    points[grid.shifter_points] = branches["phase_shift_deg"].to_numpy()[grid.shifters]
    return dict(zip(branches["element"], grid.element_flows(points), strict=False))


def powsybl_flows(path):
    import pypowsybl as pp

    network = pp.network.load(path)
    parameters = pp.loadflow.Parameters(
        balance_type=pp.loadflow.BalanceType.PROPORTIONAL_TO_GENERATION_P,
        provider_parameters={"useActiveLimits": "false", "plausibleActivePowerLimit": "1e6"},
    )
    assert pp.loadflow.run_dc(network, parameters)[0].status.name == "CONVERGED"
    flows, halves = {}, network.get_boundary_lines()
    for frame in (network.get_lines(), network.get_2_windings_transformers()):
        flows |= {row["name"] or key: row["p1"] for key, row in frame.iterrows()}
    for key, row in network.get_tie_lines().iterrows():
        flows[row["name"] or key] = halves["p"][row["boundary_line1_id"]]
    flows |= {row["name"] or key: row["p"] for key, row in halves[~halves["paired"]].iterrows()}
    for _, row in network.get_3_windings_transformers().iterrows():
        flows |= {f"{row['name']}-Leg{leg}": row[f"p{leg}"] for leg in (1, 2, 3)}
    # A disconnected branch has no flow.
    return {name.strip(): flow for name, flow in flows.items() if not math.isnan(flow)}


def test_every_ucte_and_xiidm_sample_has_pypowsybls_flows(ucte):
    samples = [*ucte.glob("*.uct"), *ucte.glob("*.xiidm")]
    assert len(samples) == 15
    for path in samples:
        assert our_flows(path) == approx(powsybl_flows(path), abs=1e-3), path.name


def test_cgmes_has_pypowsybls_flows_from_a_folder_or_a_zip(tmp_path, cgmes):
    archive = shutil.make_archive(tmp_path / "model", "zip", cgmes)
    expected = approx(powsybl_flows(archive), abs=1e-3)
    assert our_flows(cgmes) == expected
    assert our_flows(tmp_path / "model.zip") == expected


def test_cgmes_brings_places_countries_and_merged_nodes(cgmes):
    notes = Notes()
    tables = read_grid(cgmes, 380, notes)
    assert len(grid_paths(cgmes)) == 11
    assert tables["loads"]["load_mw"].sum() == approx(987)
    kinds = tables["branches"]["kind"].to_list()
    assert (kinds.count("line"), kinds.count("transformer")) == (2 + 5, 6 + 3)
    node = tables["nodes"].filter(node="NL-Busbar_2")
    assert node.select("country", "latitude_deg", "longitude_deg").row(0) == (
        "NL",
        52.4047,
        4.84658,
    )
    assert "NL_Busbar__4" not in tables["nodes"]["node"]
    assert "NL_Busbar__4 into NL-Busbar_2" in str(notes.rows)


def test_ratings_shifter_ranges_and_links_are_the_files(ucte):
    branches = read_grid(ucte / PST, 380, Notes())["branches"]
    assert branches["rating_mw"].to_list() == approx([3**0.5 * 0.38 * a for a in (480, 480, 2000)])
    # 16 symmetrical steps of 0.68%.
    widest = math.degrees(2 * math.atan(16 * 0.0068 / 2))
    assert branches.select("min_shift_deg", "max_shift_deg").row(2) == approx((-widest, widest))
    links = read_grid(ucte / "TestCase16NodesWithHvdc.xiidm", 380, Notes())["links"]
    assert links.select("min_flow_mw", "max_flow_mw").rows() == [(-2000, 2000)]


@pytest.mark.parametrize(
    ("network", "expected"),
    [
        (
            "LOOP_FLOW_WITH_COUNTRIES",
            {
                ("EGEN", "FGEN"): {
                    "flow_mw": 100,
                    "allocated_flow_mw": 0,
                    "zone_flows_mw": [0, 100, 0],
                },
                ("FLOAD", "ELOAD"): {"flow_mw": 100, "zone_flows_mw": [0, 100, 0]},
                ("FGEN", "BGEN"): {"flow_mw": 200, "zone_flows_mw": [0, 100, 100]},
                ("BLOAD", "FLOAD"): {"allocated_flow_mw": 0, "zone_flows_mw": [0, 100, 100]},
                ("BGEN", "BLOAD"): {"flow_mw": 300, "internal_flow_mw": 100, "loop_flow_mw": 200},
            },
        ),
        # PowSyBl's 100.031 includes the AC losses in its net positions.
        (
            "SINGLE_LOAD_TWO_GENERATORS_WITH_COUNTRIES",
            {("FGEN1", "BLOAD"): {"allocated_flow_mw": 100}},
        ),
        (
            "SINGLE_LOAD_TWO_GENERATORS_WITH_COUNTRIES_INVERTED",
            {("FGEN1", "BLOAD"): {"allocated_flow_mw": 100}},
        ),
        ("PARALLEL_LINES_PTDF", {("FGEN", "FLOAD"): {"internal_flow_mw": 10}}),
        ("PST_FLOW_WITH_COUNTRIES", {("FGEN", "BLOAD"): {"phase_shifter_flow_mw": 0}}),
        (
            "PST_FLOW_WITH_COUNTRIES_NON_NEUTRAL",
            {("FGEN", "BLOAD"): {"phase_shifter_flow_mw": 163.653}},
        ),
    ],
)
def test_decompositions_from_the_real_files_are_powsybls(tmp_path, ucte, network, expected):
    settings = {
        "grid": str(ucte / f"NETWORK_{network}.uct"),
        "zones": {},
        "network": {"contingencies": "none"},
        "capacity": {"frm_share": 0, "ntc_share": 1},
        "decomposition": {"method": "cost_sharing"},
    }
    (tmp_path / "study.yaml").write_text(yaml.safe_dump(settings))
    rows = solve_study(tmp_path, ["status_quo"])["flow_parts"].filter(stage="market").to_dicts()
    for ends, parts in expected.items():
        found = [row for row in rows if all(end in row["element"] for end in ends)]
        assert found, ends
        for row in found:
            for part, value in parts.items():
                assert row[part] == approx(value, abs=1e-3), (row["element"], part)


def test_a_ucte_file_reads_the_same_however_it_was_saved(tmp_path, ucte):
    text = (ucte / PST).read_text().replace("\n", "\r\n\r\n")
    (tmp_path / "grid.txt").write_bytes(text.encode("utf-16"))
    assert our_flows(tmp_path / "grid.txt") == our_flows(ucte / PST)


def test_cgmes_without_its_boundary_says_what_to_add(tmp_path, cgmes):
    shutil.copytree(cgmes, tmp_path / "model", ignore=shutil.ignore_patterns("*_BD.xml"))
    with pytest.raises(InputError, match="boundary set"):
        read_grid(tmp_path / "model", 380, Notes())


@pytest.mark.parametrize("name", ["grid.xml", "grid.zip"])
def test_xml_entities_are_refused_and_nothing_is_opened(tmp_path, name):
    (tmp_path / "own.txt").write_text("private")
    (tmp_path / "grid.xml").write_text(
        f'<!DOCTYPE n [<!ENTITY e SYSTEM "{(tmp_path / "own.txt").as_uri()}">]><n>&e;</n>'
    )
    shutil.make_archive(tmp_path / "grid", "zip", tmp_path, "grid.xml")
    with pytest.raises(InputError, match="DOCTYPE") as error:
        read_grid(tmp_path / name, 380, Notes())
    assert "private" not in str(error.value).replace(str(tmp_path), "")


def test_without_the_extra_the_error_says_how_to_install_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pypowsybl", None)
    (tmp_path / "grid.uct").write_text("##C 2007.05.01\n##N\n")
    with pytest.raises(InputError, match=r"pip install 'crosszone\[cgmes\]'"):
        read_grid(tmp_path / "grid.uct", 380, Notes())
