"""Days that should be published and are not, judged from the store, whoever ran the job."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from orchestration.balancing import refusals
from orchestration.balancing.days import ONE_DAY, days_from, local
from orchestration.balancing.refusals import Step
from orchestration.errors import CrosszoneError, GateError
from orchestration.ingest.balancing.settings import PlatformSettings
from orchestration.warehouse.store import Store
from solvers.balancing.settings import Rules

WATCHED_DAYS = 30
_PUBLISHED = "published_days"

# On the day before delivery, when the day-ahead market closes at noon.
_DEADLINES: dict[Rules, time] = {
    "nordic": time(11),  # Art. 12(1): an hour before it closes.
    "italy_north": time(11),  # Art. 6(1)(b): likewise.
    "harmonised": time(11),  # Our reading: as in the other market-based processes.
    "italy_north_inverted": time(15),  # Art. 7(1)(e): before the intraday market opens.
    "co_optimised": time(15),  # Our reading: likewise.
    "greece_italy": time(18),  # Art. 14(3): six hours before the capacity is used.
}
_TIME_TO_RUN = timedelta(hours=1)


@dataclass(frozen=True)
class Gaps:
    """A job's unpublished days. One that failed and is past its deadline is in both."""

    missed: list[date]
    failed: refusals.Refusals


def record_published(store: Store, days: Mapping[str, Iterable[date]]) -> None:
    """Keep each step's days that the publication now shows, in one file that needs no lock."""
    store.write_record(_PUBLISHED, {step: sorted(map(str, each)) for step, each in days.items()})


def published_days(store: Store, step: Step) -> set[date]:
    """A day that a killed run made firm is not among them until another run has shown it."""
    return set(map(date.fromisoformat, (store.read_record(_PUBLISHED) or {}).get(step, ())))


def first_to_run(store: Store, step: Step, day: date) -> date:
    """Where a daily run for the day begins: with the days that an outage left untried before it."""
    tried = [*published_days(store, step), *refusals.recorded(store, step)]
    recent = [each for each in tried if 0 < (day - each).days <= WATCHED_DAYS + 1]
    return max(recent) + ONE_DAY if recent else day


def failed_among(store: Store, step: Step, days: Collection[date]) -> refusals.Refusals:
    """Those of a finished run's days that it refused or did not publish, with the causes."""
    published, refused = published_days(store, step), refusals.recorded(store, step)
    unpublished = GateError("No result of this day has passed the gate. Run the whole job.")
    return {
        day: refused.get(day, unpublished) for day in days if day in refused or day not in published
    }


def record_failure(store: Store, step: Step, days: Collection[date], cause: str) -> None:
    """Keep why a whole run failed, for those of its days that are not published."""
    unpublished = set(days) - published_days(store, step)
    refusals.record(store, step, unpublished, dict.fromkeys(unpublished, CrosszoneError(cause)))


def deadline(settings: PlatformSettings, step: Step, day: date) -> datetime:
    """When the day must be published, by the clock in CET/CEST."""
    times, eve = settings.schedule, day - ONE_DAY

    def at(on: date, clock: str) -> datetime:
        return datetime.combine(on, time.fromisoformat(clock))

    if step == "validated":
        return max(at(day + ONE_DAY, "00:00"), at(day, times.validation) + _TIME_TO_RUN)
    if times.deadline is not None:
        return at(eve, times.deadline)
    own = datetime.combine(eve, _DEADLINES[settings.rules])
    return own if at(eve, times.allocation) < own else at(eve, times.allocation) + _TIME_TO_RUN


def last_due(settings: PlatformSettings, step: Step, now: datetime) -> date:
    """The latest day whose deadline has passed."""
    day = local(now).date() + ONE_DAY
    while deadline(settings, step, day) > local(now):
        day -= ONE_DAY
    return day


def find(store: Store, settings: PlatformSettings, step: Step, now: datetime) -> Gaps:
    """The gaps among the last `WATCHED_DAYS` days up to tomorrow. It needs no lock.

    `start` may lie years before the first daily run, so a job is expected from the first day that
    it was run for. A platform with bids that has never allocated misses the latest day due.
    """
    published, failed = published_days(store, step), refusals.recorded(store, step)
    due, tomorrow = last_due(settings, step, now), local(now).date() + ONE_DAY
    begun = [*published, *failed, *([due] if step == "allocated" and settings.bids else [])]
    if not begun:
        return Gaps([], {})
    first = max(min(begun), settings.start, tomorrow - (WATCHED_DAYS - 1) * ONE_DAY)
    days = [day for day in days_from(first, tomorrow) if day not in published]
    return Gaps(
        [day for day in days if day <= due], {day: failed[day] for day in days if day in failed}
    )
