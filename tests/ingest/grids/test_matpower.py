"""MATPOWER cases, against published costs and sums done by hand."""

import numpy as np
import pytest
import yaml
from pytest import approx
from scipy import optimize, sparse

from orchestration.errors import InputError
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.grids import read_grid
from tests.solved import solve_study

# Invented. Bus 9 is isolated, and the second branch and the third generator are off.
CASE = """function mpc = invented % it's 100% invented
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  1 3 0   0 0 0 1 1 0 380;
  7 1 150 0 2 0 1 1 0 380;
  9 4 50  0 0 0 1 1 0 380;
];
mpc.gen = [
  1 0 0 0 0 1 100 1 200 0;
  7 0 0 0 0 1 100 1 100 10;
  7 0 0 0 0 1 100 0 999 0;
];
mpc.branch = [
  1 7 0 0.1 0 120 0 0 1.25 3 1;
  1 7 0 0.1 0 120 0 0 0 0 0;
];
mpc.gencost = [
  1 0 0 3 0 0 100 1000 200 3000;
  2 0 0 2 50 0 0 0 0 0;
  2 0 0 2 1 0 0 0 0 0;
];
mpc.dcline = [1, 7, 1, 0, 0, 0, 0, 1, 1, ...
  -5, 20];
"""


def read(tmp_path, text=CASE, encoding="utf-8"):
    (tmp_path / "case.txt").write_bytes(text.encode(encoding))
    return read_grid(tmp_path / "case.txt", 380, Notes())


def nodal_cost(folder, grid):
    settings = {
        "grid": str(grid),
        "zones": {"country": "US"},
        "network": {"min_voltage_kv": 1, "contingencies": "none"},
        "capacity": {"frm_share": 0},
        "market": {"random_markup_eur_per_mwh": 0},
    }
    (folder / "study.yaml").write_text(yaml.safe_dump(settings))
    tables = solve_study(folder, [None])
    assert len(tables["mtus"]) == 1
    return tables["solves"]["objective_eur"].sum()


@pytest.mark.parametrize(
    ("case", "cost"), [("5_pjm", 17_479.9), ("14_ieee", 2_051.5), ("118_ieee", 93_132.7)]
)
def test_a_case_reaches_its_published_cost(tmp_path, reference_data, case, cost):
    grid = reference_data / f"data/review/pglib-opf/pglib_opf_case{case}.m"
    assert nodal_cost(tmp_path, grid) == approx(cost, abs=0.05)


def test_quadratic_costs_come_close_to_the_published_optimum(tmp_path, reference_data):
    grid, notes = reference_data / "data/review/pglib-opf/pglib_opf_case24_ieee_rts.m", Notes()
    read_grid(grid, 1, notes)
    (message,) = (text for _, subject, text in notes.rows if subject == "Generator costs")
    fixed_eur = float(message.split(" EUR/h")[0].split()[-1].replace(",", ""))
    assert nodal_cost(tmp_path, grid) + fixed_eur == approx(61_001, rel=1e-4)


@pytest.mark.parametrize(
    ("case", "nodes", "branches"),
    [("118_ieee", 118, 186), ("1354_pegase", 1354, 1991), ("2869_pegase", 2869, 4582)],
)
def test_the_large_cases_are_read_whole(reference_data, case, nodes, branches):
    tables = read_grid(reference_data / f"data/review/pglib-opf/pglib_opf_case{case}.m", 1, Notes())
    assert (len(tables["nodes"]), len(tables["branches"])) == (nodes, branches)
    if case == "118_ieee":
        assert tables["loads"]["load_mw"].sum() == approx(4242)
    else:
        assert (tables["loads"]["load_mw"] < 0).any()
        assert (tables["branches"]["phase_shift_deg"] != 0).any()


@pytest.mark.parametrize(
    ("case", "shift_share", "cost"), [("118_ieee", 0, 93_100.73), ("2869_pegase", 1, 2_386_558.52)]
)
def test_with_pglibs_reactances_the_tables_give_its_cost(reference_data, case, shift_share, cost):
    """PGLib takes (r² + x²) / x without the tap. The load flow here is the test's own."""
    tables = read_grid(reference_data / f"data/review/pglib-opf/pglib_opf_case{case}.m", 1, Notes())
    branches, units, loads = tables["branches"], tables["generators"], tables["loads"]
    position = {node: index for index, node in enumerate(tables["nodes"]["node"])}

    def at(nodes):
        return sparse.eye_array(len(position), format="csc")[:, [position[n] for n in nodes]]

    x = 1 / branches["susceptance_mw_per_rad"] / branches["tap_ratio"].fill_null(1)
    reactance = sparse.diags_array(((branches["resistance_pu"] ** 2 + x**2) / x).to_numpy() * 1e4)
    ends, rating = at(branches["from_node"]) - at(branches["to_node"]), branches["rating_mw"]
    shift = np.radians(branches["phase_shift_deg"].to_numpy()) * shift_share * 1e4
    result = optimize.linprog(
        np.r_[units["marginal_cost_eur_per_mwh"], np.zeros(len(branches) + len(position))],
        A_eq=sparse.block_array([[at(units["node"]), -ends, None], [None, -reactance, ends.T]]),
        b_eq=np.r_[at(loads["node"]) @ loads["load_mw"].to_numpy(), shift],
        bounds=[
            *units.select("min_output_mw", "max_output_mw").rows(),
            *zip(-rating, rating, strict=True),
            (0, 0),
            *[(None, None)] * (len(position) - 1),
        ],
    )
    assert result.fun == approx(cost, abs=0.02)


def test_taps_shunts_links_and_piecewise_costs_count(tmp_path):
    tables = read(tmp_path)
    branch = tables["branches"].select("element", "susceptance_mw_per_rad", "phase_shift_deg")
    assert branch.rows() == [("1-7", approx(100 / (0.1 * 1.25)), 3)]
    assert tables["links"].select("min_flow_mw", "max_flow_mw").rows() == [(-5, 20)]
    # 152 MW of load: 140 cross to it, at 10 and then 20 EUR/MWh, and 12 are made there at 50.
    assert nodal_cost(tmp_path, "case.txt") == approx(100 * 10 + 40 * 20 + 12 * 50)


@pytest.mark.parametrize(("newline", "encoding"), [("\r\n", "utf-16"), ("\r", "utf-8-sig")])
def test_a_case_reads_the_same_however_it_was_saved(tmp_path, newline, encoding):
    clean, saved = read(tmp_path), read(tmp_path, CASE.replace("\n", newline), encoding)
    assert all(saved[name].equals(table) for name, table in clean.items())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("mpc.gencost", "mpc.branch(:, 4) = 2;\nmpc.gencost", "row 18.*code, which we do not run"),
        ("= 100;", "= 100 * 2;", "row 3.*code"),
        ("0 0.1 0 120 0 0 1.25", "0 0 0 120 0 0 1.25", "'1-7' has zero reactance"),
        ("0 120 0 0 1.25", "0 0 0 0 1.25", "'1-7' has no rating"),
        ("7 1 150", "7 1 150,5", "row 6.*11 values, not 10"),
        ("7 1 150", "7 1 NaN", "row 6, column 'Pd'"),
        ("1 7 0 0.1 0 120 0 0 1.25", "1 8 0 0.1 0 120 0 0 1.25", "row 15.*no bus 8"),
        ("200 3000", "200 1500", "marginal cost of 'G1' falls"),
    ],
)
def test_a_case_that_would_be_misread_is_refused(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, CASE.replace(old, new))


def test_a_case_cut_short_anywhere_in_a_matrix_is_refused(tmp_path):
    for end in np.random.default_rng(0).integers(
        CASE.index("1 0 0 3"), CASE.index("mpc.dc") - 3, 9
    ):
        with pytest.raises(InputError, match="cut short"):
            read(tmp_path, CASE[:end])
