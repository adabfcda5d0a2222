"""Both methods of BZR Art. 10, against the figures that PowSyBl's tests expect."""

import math
from itertools import pairwise

import pytest
from pytest import approx

from tests.capacity.cases import solved
from tests.studies import empty_network, triangle_network

PARTS = ("flow_mw", "allocated_flow_mw", "internal_flow_mw", "loop_flow_mw")
COST_SHARING = {"decomposition": {"method": "cost_sharing"}}


def parts(tables, element):
    return tables["flow_parts"].filter(element=element, stage="market").row(0, named=True)


def grid(lines, outputs, loads):
    network = empty_network(1)
    network.add("Bus", sorted({node for line in lines for node in line[:2]}), v_nom=380.0)
    for start, end, ohms in lines:
        network.add("Line", f"{start}-{end}", bus0=start, bus1=end, x=ohms, s_nom=5000.0)
    for node, output in outputs.items():
        network.add("Generator", node, bus=node, p_nom=output, p_min_pu=1.0)
    for node, load in loads.items():
        network.add("Load", node, bus=node, p_set=load)
    return network, {"status_quo": {node: node[0] for node in network.buses.index}}


@pytest.mark.parametrize("method", ["cost_sharing", "zero_exchange"])
def test_nested_countries_cause_powsybls_loop_flows(tmp_path, method):
    chain = ["EGEN", "FGEN", "BGEN", "BLOAD", "FLOAD", "ELOAD"]
    lines = [(start, end, 0.05) for start, end in pairwise(chain)]
    case = grid(lines, dict.fromkeys(chain[:3], 100.0), dict.fromkeys(chain[3:], 100.0))
    tables = solved(tmp_path, "status_quo", *case, settings={"decomposition": {"method": method}})
    for element, totals, of_be_es_fr in (
        ("EGEN-FGEN", [100, 0, 0, 100], [0, 100, 0]),
        ("BLOAD-FLOAD", [200, 0, 0, 200], [0, 100, 100]),
        ("BGEN-BLOAD", [300, 0, 100, 200], [100, 100, 100]),
    ):
        found = parts(tables, element)
        assert [found[part] for part in PARTS] == approx(totals, abs=1e-3)
        assert found["zone_flows_mw"] == approx(of_be_es_fr, abs=1e-3)


def test_a_phase_shifter_causes_powsybls_flow(tmp_path):
    lines = [("FGEN", "B2", 1.5), ("FGEN", "B1", 3.0)]
    network, zones = grid(lines, {"FGEN": 100.0, "B2": 100.0}, {"B2": 200.0})
    shifter = {"x": 1.5 * 5000 / 380**2, "s_nom": 5000.0, "phase_shift": -math.degrees(0.0068)}
    network.add("Transformer", "PST", bus0="B1", bus1="B2", **shifter)
    tables = solved(tmp_path, "status_quo", network, zones, settings=COST_SHARING)
    for element, flow_mw in (("FGEN-B1", 188.653), ("FGEN-B2", 88.653)):
        found = parts(tables, element)
        assert found["flow_mw"] == approx(flow_mw, abs=1e-3)
        assert found["phase_shifter_flow_mw"] == approx(163.653, abs=1e-3)


@pytest.mark.parametrize(
    ("settings", "expected"), [({}, [200, 0, 200, 0]), (COST_SHARING, [200, 200, 0, 0])]
)
def test_cost_sharing_places_an_export_where_it_is_generated(tmp_path, settings, expected):
    """N sends 600 MW to E. The flat key of capacity calculation puts half of that export at S."""
    network = triangle_network(1)
    network.loads.loc["S", ["bus", "p_set"]] = "E", 600.0
    found = parts(solved(tmp_path, "status_quo", network, settings=settings), "N-S")
    assert [found[part] for part in PARTS] == approx(expected, abs=1e-6)
