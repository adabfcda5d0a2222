"""The models and the gate on the real solvers' results, for a grid with every complication."""

import numpy as np
import pytest

from orchestration.quality.review_publication import RULES
from orchestration.warehouse.connection import connect
from tests.dbt.warehouses import build
from tests.solved import solve_study
from tests.studies import triangle_network, write_study

HOURS = 168 + 30
VOLL = 10_000


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    """Two synchronous areas, HVDC, a phase shifter, a store, shed load, spill, a third country."""
    random = np.random.default_rng(1)
    network = triangle_network(HOURS)
    network.add("Bus", ["W", "island"], v_nom=380.0, x=[7.0, 10.0], y=[51.0, 57.0])
    network.add("Line", "W-S", bus0="W", bus1="S", x=10.0, s_nom=500.0)
    network.add("Transformer", "shifter", bus0="N", bus1="W", x=0.05, s_nom=500.0, phase_shift=2.0)
    network.add("Link", "cable", bus0="island", bus1="N", p_nom=200.0, p_min_pu=-1.0)
    wind = random.uniform(0, 1, HOURS)
    network.add("Generator", "wind", bus="island", p_nom=500.0, p_max_pu=wind, p_min_pu=wind)
    network.add("Load", "island", bus="island", p_set=random.uniform(50, 400, HOURS))
    network.add("Load", "W", bus="W", p_set=random.uniform(0, 400, HOURS))
    network.add(
        "StorageUnit", "pump", bus="S", p_nom=100.0, max_hours=6.0, efficiency_store=0.8,
        cyclic_state_of_charge=True,
    )  # fmt: skip
    nodes = ["N", "S", "E", "W", "island"]
    columns = {
        "country": ["DE", "DE", "CH", "LU", "DK"],
        "status_quo": "AABAC",
        "split": "NSBSC",
        "merged": "AAAAA",
    }
    folder = tmp_path_factory.mktemp("solved")
    zones = {name: dict(zip(nodes, values, strict=True)) for name, values in columns.items()}
    write_study(folder, network, zones, market={"random_markup_eur_per_mwh": 0})
    with connect(build(solve_study(folder), folder / "built")) as connection:
        yield connection


def test_sound_results_pass_the_gate(solved):
    failures = {rule.name: solved.sql(rule.failing_rows_sql).fetchall()[:3] for rule in RULES}
    assert {name: rows for name, rows in failures.items() if rows} == {}


def test_the_markets_cost_is_the_solvers_objective(solved):
    costs = solved.sql(f"""
        select objective_eur, cost_eur + shed_eur
        from (select configuration, sum(objective_eur) as objective_eur
            from marts.solves where step = 'market' group by all)
        natural join (select configuration, sum(generation_cost_eur) as cost_eur
            from marts.welfare group by all)
        natural join (select configuration, {VOLL} * sum(load_shedding_mw) as shed_eur
            from marts.zone_results group by all)""").fetchall()
    assert len(costs) == 3
    for objective, booked in costs:
        assert booked == pytest.approx(objective, rel=1e-6)


def test_the_reader_is_told_what_limits_the_result(solved):
    subjects = set(solved.sql("from marts.findings").pl()["subject"])
    assert subjects >= {
        "frictionless redispatch",
        "short horizon",
        "load shedding",
        "spilled output",
        "geographical scope",
    }
