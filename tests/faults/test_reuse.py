"""After a change, a review solves what depends on it and nothing else."""

import shutil
import sys
from pathlib import Path

import pandas as pd
import pytest

import solvers
from orchestration.quality.expectations import failed_rules
from orchestration.review import inputs
from orchestration.warehouse.store import open_store
from tests import studies
from tests.cluster import runs
from tests.faults.runs import call, contents


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    study = studies.triangle(tmp_path_factory.mktemp("solved"), studies.triangle_network(2))
    assert solve(study) == 3
    return study


@pytest.fixture
def study(solved, tmp_path):
    return shutil.copytree(solved, tmp_path / "study")


def solve(study):
    with open_store(study / "output") as store:
        inputs.ingest(store, study)
        inputs.run_gate(store, failed_rules).enforce()
        return runs.solve(store)


def results(study):
    return contents(study / "output" / "store" / "results")


def test_an_added_configuration_is_the_only_one_solved(solved, study):
    zones = pd.read_csv(study / "zones.csv")
    zones.insert(zones.columns.get_loc("split"), "north", ["north", "rest", "rest"])
    zones.to_csv(study / "zones.csv", index=False)
    assert solve(study) == 1
    assert results(study).items() > results(solved).items()


def test_a_new_transition_cost_solves_nothing(study):
    assessment = {"transition_costs_eur": {"split": 1_000_000}}
    studies.triangle(study, studies.triangle_network(2), assessment=assessment)
    assert solve(study) == 0


def unchanged(site):
    shutil.copytree(Path(solvers.__file__).parent, site / "solvers")


def edited_solver_code(site):
    unchanged(site)
    with (site / "solvers" / "review" / "chain.py").open("a") as file:
        file.write("MENDED = True\n")


def newer_highs(site):
    (site / "highspy-99.0.dist-info").mkdir(parents=True)
    (site / "highspy-99.0.dist-info" / "METADATA").write_text("Name: highspy\nVersion: 99.0\n")


def solve_with_installation(site, study):
    """Import crosszone afresh with the folder first on the path, as after an upgrade."""
    sys.path.insert(0, site)
    for name in list(sys.modules):
        if name.partition(".")[0] in ("orchestration", "solvers"):
            del sys.modules[name]
    from orchestration.review import execution, results
    from orchestration.warehouse.store import open_store

    with open_store(Path(study, "output")) as store:
        print(execution.solve_cases(store, list(results.stored_cases(store)), 1, lambda *_: None))


@pytest.mark.parametrize(
    ("install", "weeks"), [(unchanged, 0), (edited_solver_code, 3), (newer_highs, 3)]
)
def test_another_installation_reuses_results_only_with_the_same_solver(
    study, tmp_path, install, weeks
):
    install(tmp_path / "site")
    assert call(solve_with_installation, tmp_path / "site", study) == (0, f"{weeks}\n")
