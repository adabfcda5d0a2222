"""A review that meets a real fault says so, and leaves the last good publication whole."""

import shutil
import signal
import tempfile
from pathlib import Path
from typing import NamedTuple

import duckdb
import polars as pl
import pytest

from orchestration import cli
from orchestration.errors import explained
from orchestration.warehouse.store import open_store
from orchestration.warehouse.versions import FORMAT_VERSION
from reports.exports_workbooks import write_workbook
from tests import studies
from tests.cluster import runs
from tests.faults import steps
from tests.faults.runs import Ending, call, contents, crosszone, publication, query
from tests.formats.stored import unpack

STOPPED = "Error: Stopped. Run the same command to go on from here.\n"
NO_ROOM = "Error: There is no room to write. Finished work is kept"
HOURS = "select count(distinct mtu_start_utc) from marts.welfare"
TRANSITION_COST_EUR = 40_000_000


class Attempt(NamedTuple):
    ending: Ending
    kept_the_publication: bool


class Story(NamedTuple):
    study: Path
    interrupted: Attempt
    killed: Attempt
    resumed: Ending
    analyst_saw: list


@pytest.fixture(scope="module")
def story(tmp_path_factory):
    """A published review of 3 hours grows to 192, or six case-weeks, and takes three attempts.

    During the last, an analyst has the warehouse open for writing, with a table of their own.
    """
    study = unpack(FORMAT_VERSION, "review", tmp_path_factory.mktemp("story"))
    before = publication(study)
    runs.gated(study, assessment={"transition_costs_eur": {"split": TRANSITION_COST_EUR}})

    def attempt(ending):
        return Attempt(ending, publication(study) == before)

    interrupted = attempt(crosszone("review", study, fault="ctrl-c", at="say .*weeks: 1 of 6"))
    # One more week is stored, and the next of its case is written but not yet in its place.
    killed = attempt(
        steps.alone(steps.solve, study, fault="kill", at="rename .*/results/", after=1)
    )
    with duckdb.connect(study / "output" / "warehouse.duckdb") as analyst:
        analyst.execute("create table notes as select 'to discuss' as note")
        resumed = crosszone("review", study)
        saw = analyst.execute(f"select ({HOURS}), note from notes").fetchall()
    return Story(study, interrupted, killed, resumed, saw)


@pytest.fixture
def study(story, tmp_path):
    """A copy of the finished review, whose publication no fault may change."""
    assert story.resumed.code == 0, story.resumed.said
    folder = shutil.copytree(story.study, tmp_path / "study")
    yield folder
    assert publication(folder) == publication(story.study)


def test_ctrl_c_ends_with_one_line_and_leaves_the_publication(story):
    assert story.interrupted.ending.code == 130
    assert story.interrupted.ending.said.endswith(f"Solving weeks: 0 of 6\n{STOPPED}")
    assert story.interrupted.kept_the_publication


def test_a_killed_review_resumes_from_its_last_week_with_the_same_results(story, study):
    assert story.killed.ending.code == -signal.SIGKILL
    assert story.killed.kept_the_publication
    assert "(2 already stored): 6 of 6" in story.resumed.said
    shutil.rmtree(study / "output" / "store" / "results")
    with open_store(study / "output") as store:
        assert runs.solve(store) == 6
    runs.assert_same_results(story.study, study)
    assert not list(story.study.glob("output/store/scratch/*"))


def test_an_analyst_keeps_the_old_warehouse_while_the_new_one_is_published(story):
    assert story.resumed.code == 0, story.resumed.said
    assert story.analyst_saw == [(3, "to discuss")]
    assert query(story.study, HOURS) == [(192,)]
    cost = "select transition_cost_eur from marts.ranking where configuration = 'split'"
    assert query(story.study, cost) == [(TRANSITION_COST_EUR,)]


def test_a_report_from_a_warehouse_that_is_open_for_writing_asks_to_close_it(study):
    with duckdb.connect(study / "output" / "warehouse.duckdb"):
        ending = crosszone("report", study)
    assert ending.code == 2
    assert "Close any program that has it open" in ending.said


@pytest.mark.parametrize("command", ["review", "report"])
def test_a_second_run_stops_at_once_and_leaves_the_first_ones_work_alone(study, command):
    with open_store(study / "output") as store:
        (store.scratch() / "week").write_text("half solved")
        before = contents(study)
        ending = crosszone(command, study)
        assert contents(study) == before
    assert ending.code == 1
    assert f"Error: Another run is writing to {study / 'output'}. Wait" in ending.said


def test_a_failed_solve_is_named_after_the_other_cases_and_costs_no_earlier_result(study):
    """Lines of 300 ohm cannot carry the 900 MW that today's zones schedule: no AC flow exists."""
    network = studies.triangle_network(1)
    network.lines["x"] = 300.0
    studies.triangle(study, network, network={"load_flow": "ac"})
    earlier = runs.stored_weeks(study).keys()

    ending = crosszone("review", study)

    assert ending.code == 1
    assert "Error: 1 of 3 cases failed, so nothing was published." in ending.said
    assert "status_quo (main, 2025): Week 1 of status_quo could not be solved" in ending.said
    assert len(runs.stored_weeks(study)) == len(earlier) + 2
    assert runs.stored_weeks(study).keys() > earlier


def test_a_disk_that_fills_while_solving_keeps_no_half_week(story, study):
    shutil.rmtree(min(study.glob("output/store/results/*/0002")))
    ending = steps.alone(steps.solve, study, fault="full disk", at=r"open .*/solves\.parquet")
    assert ending.code == 1
    assert NO_ROOM in ending.said
    with open_store(study / "output") as store:
        assert runs.solve(store) == 1
    runs.assert_same_results(study, story.study)


@pytest.mark.parametrize(
    ("step", "moment"),
    [
        (steps.load, "say Starting"),
        (steps.build, "rename .*/draft"),
        (steps.gate, "rename .*/draft"),
        (steps.publish, "rename .*/draft"),
    ],
    ids=["loading", "dbt", "gate", "export"],
)
def test_a_full_disk_is_named_whichever_library_meets_it(study, step, moment):
    ending = steps.alone(step, study, fault="full disk", at=moment)
    assert ending.code == 1
    assert NO_ROOM in ending.said
    assert not list(study.glob("output/store/scratch/*"))


def test_a_report_that_meets_a_full_disk_leaves_no_half_page(study):
    ending = crosszone("report", study, fault="full disk", at=r"open .*/output/report/\.")
    assert ending.code == 1
    assert NO_ROOM in ending.said
    assert [path.name for path in study.glob("output/report/*")] == ["index.html"]


def write_a_workbook(folder, temporary):
    tempfile.tempdir = temporary
    table = {"name": "grid", "row_count": 500, "sheet_query": "from range(500)", "meaning": ""}
    cli.app = lambda: write_workbook(duckdb.connect(), Path(folder, "grid.xlsx"), [table])
    cli.main()


def test_a_workbook_that_meets_a_full_disk_leaves_no_sheet_outside_the_output(tmp_path):
    (temporary := tmp_path / "temporary").mkdir()
    ending = call(write_a_workbook, tmp_path, temporary, fault="full disk", at=r"open .*\.xlsx")
    assert ending.code == 1
    assert NO_ROOM in ending.said
    assert contents(temporary) == {}


@pytest.mark.parametrize(
    "write",
    [
        lambda path: path.write_text("report"),
        lambda path: pl.DataFrame({"flow_mw": [1.0]}).write_parquet(path),
        lambda path: duckdb.execute("copy (select 1) to ? (use_tmp_file false)", [str(path)]),
    ],
    ids=["Python", "Polars", "DuckDB"],
)
def test_a_device_with_no_space_left_is_named_as_a_size_limit_is(tmp_path, write):
    (path := tmp_path / "table.parquet").symlink_to("/dev/full")
    with pytest.raises((OSError, pl.exceptions.PolarsError, duckdb.Error)) as failure:
        write(path)
    assert f"Error: {explained(failure.value)}".startswith(NO_ROOM)


def test_ctrl_c_stops_the_workers_too_and_keeps_their_finished_weeks(story, study):
    """The ending waits for every process of the run, and would show a worker's traceback."""
    shutil.rmtree(study / "output" / "store" / "results")
    ending = crosszone("review", study, "--workers", 2, fault="ctrl-c", at="say .*weeks: 1 of 6")
    assert ending.code == 130
    assert ending.said.endswith(STOPPED)
    with open_store(study / "output") as store:
        assert 0 < runs.solve(store) < 6
    runs.assert_same_results(study, story.study)


def test_ctrl_c_within_dbt_ends_with_one_line(study):
    ending = steps.alone(steps.build, study, fault="ctrl-c", at=r"open .*/dbt/run/.*\.sql")
    assert ending == (130, f"Starting\n{STOPPED}")
