"""Partitions, schedules and the sensor, as Dagster evaluates them."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import dagster as dg
import pytest

from orchestration.balancing.arrivals import possible_work
from orchestration.definitions import defs
from tests.platforms import DAY, one_border

CET = ZoneInfo("Europe/Brussels")


@pytest.fixture
def definitions(tmp_path, monkeypatch):
    folder = one_border(tmp_path, days=2, schedule={"allocation": "08:10"})
    monkeypatch.setenv("CROSSZONE_DIR", str(folder))
    return defs()


def ranges(definitions, cursor=None):
    context = dg.build_sensor_context(cursor=cursor, definitions=definitions)
    tick = definitions.resolve_sensor_def("new_files").evaluate_tick(context)
    ends = ("dagster/asset_partition_range_start", "dagster/asset_partition_range_end")
    found = [(run.job_name, *(run.tags[end] for end in ends)) for run in tick.run_requests]
    return found, tick.cursor


def test_days_are_central_european_and_reach_tomorrow(definitions):
    dg.Definitions.validate_loadable(definitions)
    days = definitions.resolve_job_def("allocate").partitions_def
    keys = days.get_partition_keys(current_time=datetime(2025, 6, 30, 22, 30, tzinfo=UTC))
    assert (keys[0], keys[-1]) == (str(DAY), "2025-07-02")
    window = days.time_window_for_partition_key("2025-03-30")
    assert window.end.timestamp() - window.start.timestamp() == 23 * 3600


@pytest.mark.parametrize(
    ("name", "cron", "key"),
    [
        ("daily_allocation", "10 8 * * *", "2025-03-30"),
        ("daily_validation", "0 14 * * *", "2025-03-29"),
    ],
)
def test_a_schedule_asks_for_its_day_at_the_set_time(definitions, name, cron, key):
    schedule = definitions.resolve_schedule_def(name)
    context = dg.build_schedule_context(
        scheduled_execution_time=datetime(2025, 3, 29, 8, 10, tzinfo=CET),
        repository_def=definitions.get_repository_def(),
    )
    [request] = schedule.evaluate_tick(context).run_requests
    assert (schedule.cron_schedule, request.partition_key) == (cron, key)


def test_the_sensor_starts_runs_only_when_files_change(definitions, tmp_path):
    found, cursor = ranges(definitions)
    assert found == [(job, "2025-01-15", "2025-01-16") for job in ("allocate", "validate")]
    assert ranges(definitions, cursor)[0] == []
    one_border(tmp_path, days=3)
    assert ("allocate", "2025-01-15", "2025-01-17") in ranges(definitions, cursor)[0]


def test_the_sensor_makes_no_day_firm_while_bids_may_still_come(tmp_path):
    days = [DAY, DAY + timedelta(days=1)]
    folder = one_border(tmp_path, days=2)
    work = possible_work(folder, folder / "output", days, last_closed=DAY, has_changed=True)
    assert (work.to_allocate, work.to_validate) == ([DAY], days)
