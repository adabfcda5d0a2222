"""Ranges of delivery days, and how a message names them."""

from collections.abc import Iterable
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

from orchestration.errors import InputError

TIME_ZONE = "Europe/Brussels"
ONE_DAY = timedelta(days=1)
_LONGEST_RANGE_YEARS = 30


def requested_days(first: date, last: date, start: date) -> list[date]:
    """The days that a command names, on a platform that begins on `start`."""
    if last < first:
        raise InputError(f"--to {last} is before --day {first}. Name the earlier day first.")
    if first < start:
        raise InputError(
            f"{first} is before the platform's first day, {start}. "
            "Name a later day, or change `start` in platform.yaml."
        )
    if last.year - start.year > _LONGEST_RANGE_YEARS:
        raise InputError(
            f"{last} is over {_LONGEST_RANGE_YEARS} years after `start`. Check the year."
        )
    return days_from(first, last)


def local(instant: datetime) -> datetime:
    """What the clock shows in CET/CEST."""
    return instant.astimezone(ZoneInfo(TIME_ZONE)).replace(tzinfo=None)


def days_from(first: date, last: date) -> list[date]:
    """Every day from the first to the last, both included."""
    return [first + number * ONE_DAY for number in range((last - first).days + 1)]


def spans_of(days: Iterable[date]) -> list[tuple[date, date]]:
    """The first and the last day of each unbroken run."""
    spans: list[tuple[date, date]] = []
    for day in sorted(set(days)):
        if spans and spans[-1][1] + ONE_DAY == day:
            spans[-1] = (spans[-1][0], day)
        else:
            spans.append((day, day))
    return spans


def label_of(days: Iterable[date]) -> str:
    """Such as `2024-03-01 to 2024-03-04, 2024-03-09`."""
    return ", ".join(
        str(first) if first == last else f"{first} to {last}" for first, last in spans_of(days)
    )
