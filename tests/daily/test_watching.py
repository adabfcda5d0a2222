"""Missed and failed days, as Dagster's checks, sensors and schedules see them."""

from pathlib import Path
from types import SimpleNamespace

import dagster as dg
import pytest
import yaml

from orchestration.balancing import gaps
from orchestration.defs import ui
from orchestration.defs.balancing import watch
from orchestration.defs.balancing.assets import balancing_definitions
from orchestration.defs.launch import range_tags
from orchestration.defs.run import Site
from orchestration.errors import SomeDaysError
from orchestration.ingest.balancing.settings import read_platform_settings
from orchestration.warehouse.store import Store
from tests.daily.days import at, day, run, write

QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """Day 0 is allocated and validated, day 1 was never run, and day 3 failed for want of bids."""
    folder = write(tmp_path_factory.mktemp("watched"), [9] * 3, webhook="env:HOOK")
    run(folder, [0], [0])
    with pytest.raises(SomeDaysError):
        run(folder, [3])
    return Site(folder, folder / "output")


@pytest.fixture(scope="module")
def definitions(site):
    return balancing_definitions(site)


@pytest.fixture
def tick(definitions, receiver, monkeypatch):
    """Evaluates `missed_days` at an instant."""
    monkeypatch.setenv("HOOK", receiver.url)

    def evaluate(now, cursor=None):
        monkeypatch.setattr(watch, "datetime", SimpleNamespace(now=lambda _: now))
        context = dg.build_sensor_context(cursor=cursor, definitions=definitions)
        return definitions.resolve_sensor_def("missed_days").evaluate_tick(context)

    return evaluate


@pytest.mark.parametrize(
    ("settings", "deadline"),
    [
        ({}, "11:00"),
        ({"rules": "co_optimised"}, "15:00"),
        ({"schedule": {"deadline": "9:30"}}, "09:30"),
        ({"schedule": {"allocation": "13:00"}}, "14:00"),
    ],
)
def test_a_day_is_due_at_its_deadline_on_the_day_before_in_summer_too(tmp_path, settings, deadline):
    settings, july = read_platform_settings(write(tmp_path, [9], **settings)), 180
    due = at(july, deadline)
    assert gaps.last_due(settings, "allocated", due) == day(july + 1)
    assert gaps.last_due(settings, "allocated", due - due.resolution) == day(july)


def test_the_checks_turn_red_at_the_deadline_and_name_the_days(tick, receiver):
    def checks(result):
        return {each.check_name: (each.passed, each.description) for each in result.asset_events}

    early = tick(at(0, "10:59"))
    assert [passed for passed, _ in checks(early).values()] == [True, True]
    assert checks(tick(at(0, "10:59"), early.cursor)) == {}
    assert receiver.taken == []

    late = tick(at(2, "08:00"), early.cursor)
    assert checks(late) == {
        "every_day_allocated": (
            False,
            "Not allocated. Missed: 2025-01-16 to 2025-01-17. Failed: 2025-01-18.",
        ),
        "every_day_validated": (False, "Not validated. Missed: 2025-01-16."),
    }
    assert "no demand and no bids" in late.asset_events[0].metadata["causes"].value
    assert [(each["event"], each["job"]) for each in receiver.taken] == [
        ("missed", "allocate"),
        ("missed", "validate"),
    ]


def test_the_checks_can_be_run_by_hand(definitions, tick):
    tick(at(0, "10:59"))
    checks = [each for each in definitions.asset_checks if len(each.check_keys) == 2]
    job = dg.define_asset_job("checks", dg.AssetSelection.checks(*checks))
    result = (
        dg.Definitions(asset_checks=checks, jobs=[job])
        .resolve_job_def("checks")
        .execute_in_process(run_config=QUIET)
    )
    assert [each.passed for each in result.get_asset_check_evaluations()] == [True, True]


def test_only_the_last_thirty_days_are_watched(site):
    settings = read_platform_settings(site.folder)
    found = gaps.find(Store(site.output), settings, "allocated", at(99, "12:00"))
    assert found == gaps.Gaps([day(number) for number in range(71, 101)], {})


def test_a_run_that_fails_in_dagster_is_told_with_its_days_and_cause(
    site, definitions, tick, receiver
):
    tick(at(0, "10:59"))
    instance, prices = dg.DagsterInstance.ephemeral(), site.folder / "prices.csv"
    aside = prices.rename(site.folder / "aside")
    result = definitions.resolve_job_def("allocate").execute_in_process(
        QUIET, instance=instance, tags=range_tags(str(day(0)), str(day(2))), raise_on_error=False
    )
    aside.rename(prices)
    context = dg.build_run_status_sensor_context(
        "failed_runs", result.get_run_failure_event(), instance, result.dagster_run
    )
    definitions.resolve_sensor_def("failed_runs")(context.for_run_failure())
    tick(at(0, "10:59"))
    [event] = receiver.taken
    assert (event["id"], event["days"]) == (result.run_id, [["2025-01-16", "2025-01-17"]])
    assert "'prices.csv', which does not exist" in event["text"]


@pytest.mark.parametrize(
    ("name", "today", "first", "last"),
    [
        ("daily_allocation", 0, 1, 1),
        ("daily_allocation", 1, 1, 2),
        ("daily_allocation", 6, 4, 7),
        ("daily_allocation", 99, 100, 100),
        ("daily_validation", 6, 1, 6),
    ],
)
def test_after_an_outage_a_schedule_takes_the_untried_days_first(
    definitions, name, today, first, last
):
    context = dg.build_schedule_context(
        scheduled_execution_time=at(today, "07:45"), repository_def=definitions.get_repository_def()
    )
    [request] = definitions.resolve_schedule_def(name).evaluate_tick(context).run_requests
    ends = [request.partition_key or request.tags[tag] for tag in range_tags("", "")]
    assert ends == [str(day(first)), str(day(last))]


def test_a_run_that_a_crash_left_going_fails_and_frees_the_queue(tmp_path, site):
    ui._write_home(tmp_path, {site.folder: site.output})
    with dg.DagsterInstance.from_config(str(tmp_path)) as instance:
        going = instance.add_run(dg.DagsterRun("allocate", status=dg.DagsterRunStatus.STARTED))
        ui._fail_dead_runs(tmp_path)
        assert instance.get_run_by_id(going.run_id).is_failure
    files = (folder / "dagster.yaml" for folder in (tmp_path, Path(__file__).parents[2]))
    served, in_checkout = (yaml.safe_load(file.read_text()) for file in files)
    assert served == in_checkout
