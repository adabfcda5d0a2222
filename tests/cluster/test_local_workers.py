"""`--workers`: one case's trouble stays its own."""

import shutil

import pytest

from orchestration.errors import CrosszoneError, GateError
from orchestration.review import inputs, publishing, results, weeks
from orchestration.warehouse.store import open_store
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
        with pytest.raises(GateError, match=r"Still to solve: status_quo \(main, 2025\)\."):
            publishing.load(store)
        assert runs.solve(store) == 1
    runs.assert_same_results(study, plain)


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
