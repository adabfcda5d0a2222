"""An output folder's format version: reading it, refusing a newer one, migrating an older one."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Literal

import duckdb

from orchestration.errors import InputError
from orchestration.warehouse.connection import connect
from orchestration.warehouse.durable import write_json

MARKER = "crosszone.json"
WAREHOUSE = "warehouse.duckdb"

Job = Literal["review", "balancing"]

MIGRATIONS: tuple[Callable[[Path, Job], None], ...] = ()
"""The n-th takes a locked output folder from version n to n + 1. After a kill it runs again."""
FORMAT_VERSION = 1 + len(MIGRATIONS)


def job_of_output(output: Path) -> Job | None:
    """The job whose output the folder is, or None if it is none. A newer format is refused."""
    _require_known(output, _version_of_warehouse(output / WAREHOUSE))
    return _read_marker(output)[1] if (output / MARKER).is_file() else None


def mark(output: Path, job: Job, version: int = FORMAT_VERSION) -> None:
    """Record whose output the folder is, and its version."""
    write_json(output / MARKER, {"format_version": version, "job": job})


def migrate(output: Path) -> None:
    """Bring a locked output folder to this version, one version at a time."""
    version, job = _read_marker(output)
    for reached, migration in enumerate(MIGRATIONS[version - 1 :], start=version + 1):
        migration(output, job)
        mark(output, job, reached)


def _read_marker(output: Path) -> tuple[int, Job]:
    marker = output / MARKER
    try:
        record = json.loads(marker.read_text(encoding="utf-8"))
        version = int(record["format_version"])
        # Before anything else is read, as a newer marker may hold other keys.
        _require_known(output, version)
        if version >= 1:
            return version, record["job"]
    except (ValueError, KeyError, TypeError):
        pass
    raise InputError.at(marker, "this is damaged", "Restore it, or choose another --out.")


def _version_of_warehouse(warehouse: Path) -> int | None:
    """None if it cannot be read: one that is held open or damaged must not stop the next run."""
    if not warehouse.is_file():
        return None
    try:
        with connect(warehouse, read_only=True) as connection:
            [(version,)] = connection.sql("select max(format_version) from meta.format").fetchall()
    except duckdb.Error:
        return None
    return version


def _require_known(output: Path, version: int | None) -> None:
    if version is not None and version > FORMAT_VERSION:
        raise InputError.at(
            output,
            f"this output has format version {version}, and this crosszone knows {FORMAT_VERSION}",
            "Upgrade crosszone, or choose another --out. Nothing was changed.",
        )
