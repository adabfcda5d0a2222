"""What new files make possible, for the sensor."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from orchestration.balancing import gaps, validating
from orchestration.ingest.balancing.platform import read_platform
from orchestration.ingest.balancing.settings import platform_files
from orchestration.warehouse.store import Store, digest_of


@dataclass(frozen=True)
class Work:
    """The days that the files allow."""

    to_allocate: list[date]
    to_validate: list[date]


def files_digest(folder: Path) -> str:
    """Changes when an input file comes, goes or is written to. It reads none of them."""
    found = [(path, path.stat()) for path in sorted(platform_files(folder))]
    return digest_of([(path, status.st_size, status.st_mtime_ns) for path, status in found])


def possible_work(
    folder: Path, output: Path, days: list[date], last_closed: date, has_changed: bool
) -> Work:
    """The unpublished days that the files allow.

    A day after `last_closed` is left to the schedule, as more bids may come until then.
    """
    tables, store = read_platform(folder), Store(output)
    offered = set(tables["bids"]["delivery_day"]) & set(tables["reserve_demand"]["delivery_day"])
    unpublished = offered - gaps.published_days(store, "allocated")
    unusable = validating.unusable_days(tables, days)
    validated = gaps.published_days(store, "validated")
    priced = [day for day in days if day not in unusable]
    # After a change, a run for any one day carries corrected prices to all the others.
    again = priced[-1:] if has_changed else []
    return Work(
        [day for day in days if day in unpublished and day <= last_closed],
        [day for day in priced if day not in validated] or again,
    )
