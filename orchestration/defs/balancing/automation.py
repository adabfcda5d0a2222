"""What starts the daily runs: two schedules, and a sensor for new files. All begin switched off."""

from collections.abc import Iterator
from datetime import datetime, time
from typing import Any
from zoneinfo import ZoneInfo

import dagster as dg

from orchestration.balancing import arrivals
from orchestration.balancing.days import ONE_DAY, TIME_ZONE, days_from, spans_of
from orchestration.defs.launch import range_tags
from orchestration.defs.run import Site
from orchestration.ingest.balancing.settings import PlatformSettings

ALLOCATE, VALIDATE = "allocate", "validate"


def schedules(settings: PlatformSettings) -> list[dg.ScheduleDefinition]:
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
            now = context.scheduled_execution_time.astimezone(ZoneInfo(TIME_ZONE))
            day = now.date() + days_ahead * ONE_DAY
            if day < settings.start:
                return dg.SkipReason(f"The platform starts on {settings.start}.")
            return dg.RunRequest(partition_key=str(day))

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
        digest = arrivals.files_digest(site.folder)
        if digest == context.cursor:
            yield dg.SkipReason("No input file has changed.")
            return
        now = datetime.now(ZoneInfo(TIME_ZONE))
        tomorrow = now.date() + ONE_DAY
        has_closed = now.time() >= time.fromisoformat(settings.schedule.allocation)
        work = arrivals.possible_work(
            site.folder,
            site.output,
            days_from(settings.start, tomorrow),
            last_closed=tomorrow if has_closed else now.date(),
        )
        context.update_cursor(digest)
        if not work.to_allocate and not work.to_validate:
            yield dg.SkipReason("The files allow no day to be allocated or validated.")
        for job, days in ((ALLOCATE, work.to_allocate), (VALIDATE, work.to_validate)):
            for first, last in spans_of(days):
                yield dg.RunRequest(job_name=job, tags=range_tags(str(first), str(last)))

    return new_files
