"""A range, and a run that was killed, give what a run on each day would have."""

import shutil
from pathlib import Path

import pytest

from orchestration.balancing import allocations, gaps
from orchestration.warehouse.store import Store
from tests.daily.days import at_noon, day, figures, run, write
from tests.faults.runs import contents, crosszone, query

STEPS = [{"above_percent": 25, "share": 0.2}, {"above_percent": 75, "share": 0.5}]
SPREADS = [9, 9, 25, 9, 9]
"""Day 0 is forecast rightly. Day 1 gains 1,500 EUR where its own books would have gained none.

The plain mean of 0% and 100% is 50%. The weighted error is (3,000 - 1,500) / 1,500, or 100%.
"""


def harmonised(**validation):
    return {
        "rules": "harmonised",
        "validation": {"period_days": 2, "reductions": STEPS} | validation,
    }


def day_by_day(folder, spreads, settings):
    """Each morning's files hold only what is known by then."""
    for number in range(len(spreads) - 1):
        write(folder, spreads[: number + 1], **settings)
        run(folder, allocate=[number], validate=[number - 1] if number else [])
    write(folder, spreads, **settings)
    run(folder, validate=[len(spreads) - 2])
    return folder


def versions(folder):
    return [each.name for each in allocations.firm(Store(folder / "output"))]


@pytest.fixture(scope="module")
def daily_plain(tmp_path_factory):
    return day_by_day(tmp_path_factory.mktemp("daily"), SPREADS, harmonised(mean="plain"))


def test_catching_up_moves_the_mark_up_as_the_daily_runs_did(tmp_path):
    """The errors are 4, 4 and 0, so the mark-up rises from 1 to 2 once its window is full."""
    spreads, settings = [5, 9, 13, 13, 13], {"forecast": {"window_days": 2}}
    daily = day_by_day(tmp_path / "daily", spreads, settings)
    run(late := write(tmp_path / "late", spreads, **settings), range(4), range(4))
    assert at_noon(late, "forecast_value_eur_per_mwh") == [6, 10, 15, 15]
    assert figures(late) == figures(daily)


def test_the_plain_mean_gives_a_smaller_reduction_than_the_weighted(tmp_path, daily_plain):
    run(weighted := write(tmp_path, SPREADS, **harmonised()), range(4))
    assert at_noon(weighted, "allocated_mw") == [100, 100, 0, 50]
    assert at_noon(daily_plain, "allocated_mw") == [100, 100, 0, 80]


def test_a_killed_catch_up_resumes_and_publishes_what_the_daily_runs_did(
    tmp_path, daily_plain, receiver
):
    folder = write(tmp_path, SPREADS, **harmonised(mean="plain"), webhook=receiver.url)
    words = ("allocate", folder, "--day", day(0), "--to", day(3))
    assert crosszone(*words, fault="kill", at=f"rename .*pending/{day(2)}").code == -9
    store = Store(folder / "output")
    finished = [each.digest for each in allocations.waiting(store)]
    assert (len(finished), versions(folder)) == (2, [])

    run(folder, validate=range(4))
    assert versions(folder) == []
    assert crosszone(*words).code == 0
    assert [each.digest for each in allocations.firm(store)][:2] == finished
    assert figures(folder) == figures(daily_plain)
    first_period, *_ = query(
        folder,
        "select weighted_mean_error_percent, mean_error_percent, next_reduction_share "
        "from marts.validation_periods order by period_first_day",
    )
    assert first_period == (100, 50, 0.2)

    # The warehouse and the publication are compressed, but hold only what these tables do.
    tables = [rows.rows() for rows in store.unit("inputs").read().values()]
    written = contents(store.output) | {"inputs": str(tables).encode()}
    assert "report/index.html" in written
    assert [name for name, data in written.items() if receiver.secret.encode() in data] == []


def test_a_kill_before_any_rename_loses_no_finished_day_and_changes_no_figure(
    tmp_path, monkeypatch
):
    """Only a rename makes a write count, so a copy before each is every state a kill can leave."""
    folder, states = write(tmp_path / "whole", [9, 9, 9]), []
    run(folder, publish=False)

    def copying(rename):
        def copy_first(source, target):
            states.append(shutil.copytree(folder, tmp_path / str(len(states))))
            return rename(source, target)

        return copy_first

    with monkeypatch.context() as patch:
        for name in ("rename", "replace"):
            patch.setattr(Path, name, copying(getattr(Path, name)))
        run(folder, [0, 1])

    expected, solved = figures(folder), []
    for state in states:
        store = Store(state / "output")
        assert gaps.published_days(store, "allocated") == set()
        unfinished = 2 - len(allocations.latest(store))
        solved.append(run(state, [0, 1]))
        assert (solved[-1], figures(state)) == (unfinished, expected)
        assert gaps.published_days(store, "allocated") == {day(0), day(1)}
    assert set(solved) == {0, 1, 2}


def test_a_finished_day_is_solved_again_if_its_files_or_an_earlier_day_changed(tmp_path):
    folder = write(tmp_path, [9] * 4)
    run(folder, [0, 1, 2], publish=False)
    write(folder, [9, 25, 9, 9])
    assert run(folder, [0, 1, 2], publish=False) == 3
    assert run(folder, [1]) == 1
    assert run(folder, [0, 1, 2]) == 1
    assert at_noon(folder, "allocated_mw") == [100, 0, 100]
