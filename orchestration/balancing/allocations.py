"""Allocations in the store: one unit per day and version, never changed once it is firm."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import polars as pl

from orchestration import catalogue
from orchestration.balancing import pending
from orchestration.warehouse.store import Store, Unit, digest_of, digest_of_files

_GROUP = "allocations"


@dataclass(frozen=True)
class Allocation:
    """One version of one day."""

    day: date
    version: int
    unit: Unit

    @property
    def name(self) -> str:
        return self.unit.folder.name

    @cached_property
    def digest(self) -> str:
        """Names this very result, as its run's row holds the instant of its decision."""
        return digest_of_files([self.unit.folder / "allocation_runs.parquet"])


def firm(store: Store) -> list[Allocation]:
    """Every version that has passed the publication gate, oldest first."""
    return _parsed(store.units(_GROUP))


def waiting(store: Store) -> list[Allocation]:
    """Those that are solved, and have yet to pass it."""
    return _parsed(pending.units(store))


def published_versions(store: Store) -> dict[date, int]:
    """Each published day's version in force."""
    return {each.day: each.version for each in firm(store)}


def latest(store: Store) -> dict[date, Allocation]:
    """What will be in force on each day, if all that waits is published."""
    return {each.day: each for each in (*firm(store), *waiting(store))}


def applied(in_force: Iterable[Allocation]) -> pl.DataFrame:
    """The forecasts and mark-ups that these allocations applied."""
    files = (each.unit.folder / "border_allocations.parquet" for each in in_force)
    days = [pl.scan_parquet(file, glob=False, hive_partitioning=False) for file in files]
    # A firm day is never rewritten, so it may lack a column that is optional.
    return pl.concat(
        [catalogue.empty("border_allocations").lazy(), *days], how="diagonal"
    ).collect()


def add(
    store: Store,
    day: date,
    version: int,
    earlier: Iterable[Allocation],
    tables: Mapping[str, pl.DataFrame],
) -> Allocation:
    """Store a day that was solved after the `earlier` ones, to wait for the gate."""
    labelled = {
        name: label(name, tables.get(name, pl.DataFrame()), day, version)
        for name in catalogue.ALLOCATION_RESULTS
    }
    pending.add(store, _name(day, version), labelled, _basis(earlier))
    return Allocation(day, version, pending.unit(store, _name(day, version)))


def resume(
    store: Store, day: date, version: int, earlier: Iterable[Allocation]
) -> Allocation | None:
    """The day as an unfinished run solved it, waiting for the gate again, if that still holds."""
    if not pending.resume(store, _name(day, version), _basis(earlier)):
        return None
    return Allocation(day, version, pending.unit(store, _name(day, version)))


def label(name: str, table: pl.DataFrame, day: date, version: int) -> pl.DataFrame:
    """A solver's table as it is stored."""
    if table.is_empty():
        return catalogue.empty(name)
    return catalogue.conform(name, table.with_columns(delivery_day=day, version=version))


def make_firm(store: Store) -> None:
    """Make firm all that waits (Nordic Art. 9(1))."""
    for each in waiting(store):
        store.move(each.unit, store.unit(_GROUP, each.name))


def _name(day: date, version: int) -> str:
    return f"{day}_v{version:04d}"


def _basis(earlier: Iterable[Allocation]) -> bytes:
    """Besides the inputs, a day rests on the code, and on earlier days' mark-ups and errors."""
    return digest_of(pending.code_digest(), sorted(each.digest for each in earlier)).encode()


def _parsed(units: list[Unit]) -> list[Allocation]:
    names = [(unit.folder.name.partition("_v"), unit) for unit in units]
    return [
        Allocation(date.fromisoformat(day), int(version), unit)
        for (day, _, version), unit in names
        if version.isdigit()
    ]
