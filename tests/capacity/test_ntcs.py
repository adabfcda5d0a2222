"""The three NTC methods of BZR Art. 6(17)."""

import numpy as np
import pytest
from pytest import approx

from solvers.review.capacity.sharing import share_margins
from tests.capacity.cases import cnec, notes, outputs, solved
from tests.studies import empty_network

ZONES = {"status_quo": {"a": "A", "b": "B"}}


def two_nodes(lines=(1000.0, 500.0), links=()):
    """Cheap power at a, load at b, and lines of equal reactance."""
    network = empty_network(1)
    network.add("Bus", ["a", "b"], v_nom=380.0)
    for number, rating in enumerate(lines):
        network.add("Line", f"l{number}", bus0="a", bus1="b", x=10.0, s_nom=rating)
    for number, (start, end, rating) in enumerate(links):
        network.add("Link", f"dc{number}", bus0=start, bus1=end, p_nom=rating, p_min_pu=-1.0)
    network.add("Generator", ["a", "b"], bus=["a", "b"], p_nom=3000.0, marginal_cost=[10.0, 50.0])
    network.add("Load", "b", bus="b", p_set=2000.0)
    return network


def border(tables, kind):
    columns = "forward_ntc_mw", "backward_ntc_mw", "exchange_mw", "forward_ntc_method"
    return tables["border_results"].filter(border_kind=kind).select(columns).row(0)


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("A,B,,0.5,,", (750, 525, 750, "thermal")),
        ("A,B,,,cnec,", (900, 525, 900, "cnec")),
        ("A,B,400,,,winter\nA,B,100,,,\nB,A,50,,,summer", (400, 525, 400, "given")),
    ],
)
def test_each_direction_of_a_border_takes_its_own_method(tmp_path, rows, expected):
    files = {"ntcs": f"from_zone,to_zone,ntc_mw,ntc_share,method,season\n{rows}\n"}
    tables = solved(tmp_path, "status_quo", two_nodes(), ZONES, files, flow_based_regions={})
    assert border(tables, "ntc") == approx(expected)
    assert "thermal ratings is taken for: B to A." in notes(tables)


def test_an_ntc_from_cnecs_survives_the_loss_of_the_stronger_line(tmp_path):
    settings = {"settings": {"network": {}}, "flow_based_regions": {}, "ntc_method": "cnec"}
    tables = solved(tmp_path, "status_quo", two_nodes(), ZONES, **settings)
    assert border(tables, "ntc") == approx((450, 450, 450, "cnec"))
    assert tables["violations"].is_empty()


def test_the_base_case_of_a_flow_based_border_can_run_on_ntcs_from_cnecs(tmp_path):
    tables = solved(tmp_path, "status_quo", two_nodes(), ZONES, ntc_method="cnec")
    assert cnec(tables, "l1")["fref_mw"] == approx(450)


@pytest.mark.parametrize(
    ("row", "expected"),
    [("A,B,,0.6", (600, 800, 600, "thermal")), ("A,B,5000,", (1000, 800, 1000, "given"))],
)
def test_a_dc_border_offers_a_share_of_its_links_and_never_more(tmp_path, row, expected):
    network = two_nodes((), [("a", "b", 700.0), ("b", "a", 300.0)])
    files = {"ntcs": f"from_zone,to_zone,ntc_mw,ntc_share\n{row}\n"}
    tables = solved(tmp_path, "status_quo", network, ZONES, files, hvdc_share=0.8)
    assert border(tables, "hvdc") == approx(expected)
    assert ("below 70% of the rating" in notes(tables)) == (expected[0] < 700)


def test_ntcs_that_a_nodal_base_case_leaves_unused_are_noted(tmp_path):
    files = {"ntcs": "from_zone,to_zone,ntc_mw\nN,S,1\n"}
    tables = solved(tmp_path, "split", files=files, base_case="nodal")
    assert outputs(tables)["N"] == approx(540)
    assert "is not used for: N to S." in notes(tables)


def test_borders_share_a_cnec_equally_and_take_up_what_others_leave():
    ptdfs, unlimited = np.array([[0.5, 0.25, -0.5]]), np.full(3, 900.0)
    assert share_margins(ptdfs, np.array([100.0]), unlimited) == approx([100, 200, 900])
    capped = share_margins(ptdfs, np.array([100.0]), np.array([20.0, 900, 900]))
    assert capped == approx([20, 360, 900], abs=0.01)


@pytest.mark.parametrize("seed", range(5))
def test_shared_ntcs_are_secure_together_and_none_could_be_higher(seed):
    random = np.random.default_rng(seed)
    ptdfs, ram = random.uniform(-0.5, 0.5, (40, 6)), random.uniform(50, 900, 40)
    ntcs, burden = share_margins(ptdfs, ram, np.full(6, 1e6)), np.maximum(ptdfs, 0)
    assert (burden @ ntcs <= ram + 1e-9).all()
    for raised in ntcs + np.eye(6):
        assert (burden @ raised > ram).any()
