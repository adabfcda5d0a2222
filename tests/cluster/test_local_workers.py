"""`--workers`: one case's trouble stays its own."""

import shutil

import pytest

from orchestration.errors import CrosszoneError, GateError
from orchestration.review import inputs, publishing, results, weeks
from orchestration.warehouse.store import open_store
from tests import studies
from tests.cluster import killing, runs


def solved_weeks(store):
    digest = inputs.stored(store).digest()
    places = (results.locate(store, digest, case) for case in results.stored_cases(store).values())
    return {
        place.case.configuration: [week for week, unit in place.weeks.items() if unit.exists()]
        for place in places
    }


def test_a_week_that_kills_every_worker_fails_its_own_case_only(study, plain, monkeypatch):
    with open_store(study / "output") as store:
        with monkeypatch.context() as patch, pytest.raises(CrosszoneError) as failure:
            patch.setattr(weeks, "solve_week", killing.die_in_week_2_of_the_status_quo)
            runs.solve(store, workers=2)
        assert "1 of 3 cases failed" in str(failure.value)
        assert "status_quo (main, 2025): Week 2 lost its worker 3 times" in str(failure.value)
        assert solved_weeks(store) == {"status_quo": [1], "split": [1, 2], None: [1, 2]}
        assert runs.solve(store) == 1
    runs.assert_same_results(study, plain)


def test_a_solve_that_fails_stops_no_other_case_and_nothing_is_published(tmp_path):
    """Lines of 300 ohm carry at most 380² / 300 x 1.76 = 847 MW from N to S. Today's
    zones schedule 900 MW, so that no AC load flow exists. The other cases keep N-S to 400 MW."""
    network = studies.triangle_network(2)
    network.lines["x"] = 300.0
    runs.gated(tmp_path, network, network={"load_flow": "ac"})
    with open_store(tmp_path / "output") as store:
        with pytest.raises(CrosszoneError, match=r"(?s)1 of 3 .*Week 1 of status_quo.*converge"):
            runs.solve(store)
        assert solved_weeks(store) == {"status_quo": [], "split": [1], None: [1]}
        with pytest.raises(GateError, match=r"Still to solve: status_quo \(main, 2025\)\."):
            publishing.load(store)


def test_the_case_with_most_weeks_left_starts_first(study, plain, monkeypatch):
    for name, folder in runs.stored_weeks(plain).items():
        if name.name == "0001" and not (folder / "nodal_node_results.parquet").exists():
            shutil.copytree(folder, study / "output" / "store" / results.GROUP / name)
    order = []

    def give_up(week):
        order.append((week.place.case.configuration, week.number))
        return weeks.Failure("Not solved.")

    monkeypatch.setattr(weeks, "solve_week", give_up)
    with open_store(study / "output") as store, pytest.raises(CrosszoneError):
        runs.solve(store)
    assert order == [(None, 1), ("status_quo", 2), ("split", 2)]
