"""The models and the gate on the real solvers' results, for a grid with every complication."""

import shutil
from pathlib import Path

import numpy as np
import polars.selectors as cs
import pytest
from polars.testing import assert_frame_equal

from orchestration.ingest.review.confidentiality import ConfidentialSettings
from orchestration.quality.gates import gate_warehouse
from orchestration.release import publication_gate
from orchestration.review.public_edition.warehouse import derive
from orchestration.review.publishing import GATE
from orchestration.warehouse.batches import week_filters
from orchestration.warehouse.connection import connect
from orchestration.warehouse.store import Store
from tests.dbt.warehouses import build
from tests.solved import solve_study
from tests.studies import triangle_network, write_study

HOURS = 168 + 30
VOLL = 10_000
PENALTY = 1


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    """Two synchronous areas, HVDC, a phase shifter, a store, shed load, spill, a third country,
    demand response, and more downward reserve than can be held."""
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
    (folder / "response.csv").write_text(
        "unit,node,max_response_mw,activation_price_eur_per_mwh\nmill,S,50,40\nfarm,island,20,300"
    )
    (folder / "reserves.csv").write_text("area,reserve,direction,reserve_mw\nDE,FRR,down,150")
    write_study(
        folder,
        network,
        zones,
        market={"random_markup_eur_per_mwh": 0, "reserve_penalty_eur_per_mw_h": PENALTY},
        units={"demand_response": "response.csv", "reserves": "reserves.csv"},
    )
    with connect(build(solve_study(folder), folder / "built")) as connection:
        yield connection


def test_sound_results_pass_the_gate(solved):
    GATE.prepare(solved)
    failures = {rule.name: solved.sql(rule.failing_rows_sql).fetchall()[:3] for rule in GATE.rules}
    assert {name: rows for name, rows in failures.items() if rows} == {}


def test_the_markets_cost_is_the_solvers_objective(solved):
    costs = solved.sql(f"""
        select objective_eur, cost_eur + shed_eur + response_eur + reserve_eur
        from (select configuration, sum(objective_eur) as objective_eur
            from marts.solves where step = 'market' group by all)
        natural join (select configuration, sum(generation_cost_eur) as cost_eur
            from marts.welfare group by all)
        natural join (select configuration, {VOLL} * sum(load_shedding_mw) as shed_eur
            from marts.zone_results group by all)
        natural join (select configuration,
                sum(demand_response_mw * activation_price_eur_per_mwh) as response_eur
            from publication.b2_demand_response group by all)
        natural join (select configuration, {PENALTY} * sum(missing_reserve_mw) as reserve_eur
            from publication.b2_reserves group by all)""").fetchall()
    assert len(costs) == 3
    for objective, booked in costs:
        assert booked == pytest.approx(objective, rel=1e-6)


def test_redispatch_volumes_balance_once_demand_response_counts(solved):
    [(moved, imbalance)] = solved.sql("""
        select max(abs(response_change_mw)), max(abs(
            upward_mw - downward_mw + load_shedding_after_redispatch_mw - shed_mw
            - spill_after_redispatch_mw + spilled_mw
        ))
        from marts.redispatch_volumes
        natural join (select configuration, mtu_start_utc, sum(load_shedding_mw) as shed_mw,
                sum(spill_mw) as spilled_mw,
                sum(demand_response_after_redispatch_mw - demand_response_mw) as response_change_mw
            from raw.node_results group by all)""").fetchall()
    assert moved > 1 and imbalance < 0.001


def test_the_reader_is_told_what_limits_the_result(solved):
    subjects = set(solved.sql("from marts.findings").pl()["subject"])
    assert subjects >= {
        "frictionless redispatch",
        "short horizon",
        "load shedding",
        "spilled output",
        "missing reserves",
        "geographical scope",
    }


def test_a_model_that_is_built_in_batches_is_what_its_sql_gives_in_one(solved):
    [(path,)] = solved.sql("select path from duckdb_databases() where not internal").fetchall()
    compiled = {
        model.stem: model
        for model in (Store(Path(path).parent).root / "dbt/compiled").rglob("*.sql")
        if "/* batch */" in model.read_text()
    }
    assert len(week_filters(solved)) == 2 and len(compiled) > 15
    for name, model in compiled.items():
        whole = solved.sql(model.read_text()).pl()
        batched = solved.sql(f"from {model.parent.name}.{name}").pl()
        keys = list(whole.select(~cs.float()).columns)
        assert_frame_equal(batched.sort(keys), whole.sort(keys), rel_tol=1e-9, abs_tol=1e-4)


@pytest.fixture
def copy(solved, tmp_path):
    [(path,)] = solved.sql("select path from duckdb_databases() where not internal").fetchall()
    solved.execute("checkpoint")
    copy = Path(shutil.copy(path, tmp_path))
    with connect(copy) as connection:
        connection.execute("create schema meta")
    return copy


def test_a_rule_that_goes_week_by_week_finds_a_fault_in_each_week(copy, tmp_path):
    with connect(copy) as connection:
        connection.sql("update raw.nodal_node_results set load_mw = load_mw + 1 where node = 'W'")
    store = Store(tmp_path)
    store.root.mkdir()
    gate = publication_gate([rule for rule in GATE.rules if rule.is_by_week])
    verdict = gate_warehouse(
        store, gate, copy, lambda found: {r for r in found if found[r] != 0}, []
    )
    [failure] = verdict.failures
    assert (failure.rule, failure.failing_rows) == ("nodes_balance_in_the_nodal_run", HOURS)
    assert len(failure.examples) == 10


def test_the_public_edition_has_every_week_once(solved, copy, tmp_path):
    asked = ConfidentialSettings(secret_file="secret.txt", units="all", network="all")
    derive(copy, tmp_path / "public.duckdb", asked, "a key", "Notice.")
    query = """select mtu_start_utc, count(*), round(sum(price_eur_per_mwh), 3)
        from publication.b5_nodal_prices group by all order by all"""
    with connect(tmp_path / "public.duckdb") as public:
        found = public.sql(query).fetchall()
    assert len(found) == HOURS and found == solved.sql(query).fetchall()
