"""What starts the daily runs: two schedules, and a sensor for new files. All begin switched off."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, time
from typing import Any

import dagster as dg

from orchestration.balancing import arrivals, gaps, refusals
from orchestration.balancing.days import ONE_DAY, TIME_ZONE, days_from, local, spans_of
from orchestration.defs.launch import range_tags
from orchestration.defs.run import Site
from orchestration.ingest.balancing.settings import PlatformSettings
from orchestration.warehouse.store import Store

ALLOCATE, VALIDATE = refusals.STEPS
# A run that hangs must not hold up the next day's.
_TIME_LIMIT = {"dagster/max_runtime": str(6 * 3600)}


def schedules(site: Site, settings: PlatformSettings) -> list[dg.ScheduleDefinition]:
    """Each day, allocate tomorrow and validate today."""

    def daily(name: str, job: str, clock: str, days_ahead: int) -> dg.ScheduleDefinition:
        at = time.fromisoformat(clock)

        @dg.schedule(
            name=name,
            job_name=job,
            cron_schedule=f"{at.minute} {at.hour} * * *",
            execution_timezone=TIME_ZONE,
            description=f"Runs `{job}` for {'tomorrow' if days_ahead else 'today'}.",
        )
        def schedule(context: dg.ScheduleEvaluationContext) -> dg.RunRequest | dg.SkipReason:
            day = local(context.scheduled_execution_time).date() + days_ahead * ONE_DAY
            if day < settings.start:
                return dg.SkipReason(f"The platform starts on {settings.start}.")
            # Dagster makes up only the last tick of an outage, and days must run in their order.
            first = gaps.first_to_run(Store(site.output), refusals.STEPS[job], day)
            if settings.start <= first < day:
                return _range(job, first, day)
            return dg.RunRequest(partition_key=str(day), tags=_TIME_LIMIT)

        return schedule

    return [
        daily("daily_allocation", ALLOCATE, settings.schedule.allocation, 1),
        daily("daily_validation", VALIDATE, settings.schedule.validation, 0),
    ]


def new_files_sensor(
    site: Site, settings: PlatformSettings, jobs: list[Any]
) -> dg.SensorDefinition:
    """When a file comes or changes, allocate the days that are due and validate those priced."""

    @dg.sensor(jobs=jobs, minimum_interval_seconds=60)
    def new_files(context: dg.SensorEvaluationContext) -> Iterator[dg.RunRequest | dg.SkipReason]:
        """Allocates the days that are due and have bids, and validates those that have prices."""
        now = datetime.now(UTC)
        digest = arrivals.files_digest(site.folder)
        # A run can fail for a cause that no file shows, so look again at each deadline.
        cursor = f"{digest} {gaps.last_due(settings, 'allocated', now)}"
        if cursor == context.cursor:
            yield dg.SkipReason("No input file has changed.")
            return
        today = local(now).date()
        has_closed = local(now).time() >= time.fromisoformat(settings.schedule.allocation)
        work = arrivals.possible_work(
            site.folder,
            site.output,
            days_from(settings.start, today + ONE_DAY),
            last_closed=today + ONE_DAY if has_closed else today,
            has_changed=not (context.cursor or "").startswith(digest),
        )
        context.update_cursor(cursor)
        if not work.to_allocate and not work.to_validate:
            yield dg.SkipReason("The files allow no day to be allocated or validated.")
        for job, days in ((ALLOCATE, work.to_allocate), (VALIDATE, work.to_validate)):
            for first, last in spans_of(days):
                yield _range(job, first, last)

    return new_files


def _range(job: str, first: date, last: date) -> dg.RunRequest:
    return dg.RunRequest(job_name=job, tags=range_tags(str(first), str(last)) | _TIME_LIMIT)
