"""What new files make possible, for the sensor."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from orchestration.balancing import allocations, validating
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


def possible_work(folder: Path, output: Path, days: list[date], last_closed: date) -> Work:
    """Among the days: those with prices, and those with bids that are due and not published.

    A day after `last_closed` is left to the schedule, as more bids may come until then.
    """
    tables = read_platform(folder)
    offered = set(tables["bids"]["delivery_day"]) & set(tables["reserve_demand"]["delivery_day"])
    # Only the names of whole units are read, which needs no lock.
    unpublished = offered - set(allocations.published_versions(Store(output)))
    unusable = validating.unusable_days(tables, days)
    return Work(
        [day for day in days if day in unpublished and day <= last_closed],
        [day for day in days if day not in unusable],
    )
