import polars as pl
import pytest

from orchestration.errors import CrosszoneError
from orchestration.quality.expectations import failed_rules
from orchestration.review import execution, inputs, results
from orchestration.review.solving import CaseSolver
from orchestration.warehouse.store import open_store
from tests import studies

TWO_WEEKS = 168 + 24


def solve(store, study):
    """Ingest, gate and solve every case. Returns the number of weeks that were solved."""
    inputs.ingest(store, study)
    inputs.run_gate(store, failed_rules).enforce()
    return execution.solve_cases(store, list(results.stored_cases(store)), 1, lambda *_: None)


def market_costs(store):
    return [
        week.scan()["unit_results"].select(pl.sum("generation_cost_eur")).collect().item()
        for place in results.require_every_case(store)
        for week in place.weeks.values()
        if place.case.configuration == "status_quo"
    ]


def test_a_failed_week_stops_no_other_case_and_is_all_that_the_next_run_solves(
    tmp_path, monkeypatch
):
    study = studies.triangle(tmp_path, studies.triangle_network(TWO_WEEKS))
    real_solve, calls = CaseSolver.solve, []

    def fail_once(solver, week, state):
        calls.append((week, state))
        if len(calls) == 2:
            raise CrosszoneError("The solver gave up.")
        return real_solve(solver, week, state)

    monkeypatch.setattr(CaseSolver, "solve", fail_once)
    with open_store(study / "output") as store:
        with pytest.raises(CrosszoneError, match=r"status_quo \(main, 2025\): The solver gave up"):
            solve(store, study)
        assert solve(store, study) == 1
        assert calls[-1] == calls[1]
        assert market_costs(store) == pytest.approx([168 * 9000, 24 * 9000])


def test_a_changed_input_never_reuses_a_stale_result(tmp_path):
    network = studies.triangle_network()
    with open_store(tmp_path / "output") as store:
        assert solve(store, studies.triangle(tmp_path, network)) == 3
        assert solve(store, tmp_path) == 0
        network.generators.loc["N", "marginal_cost"] = 11.0
        assert solve(store, studies.triangle(tmp_path, network)) == 3
        assert market_costs(store) == pytest.approx([24 * 900 * 11])
