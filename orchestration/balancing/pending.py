"""Results that wait for the publication gate. Until they pass it they bind nobody.

They are stored, because Dagster may solve in one run and publish in the next.
"""

from collections.abc import Mapping

import polars as pl

from orchestration.warehouse.store import Store, Unit

_GROUP = "pending"


def unit(store: Store, name: str) -> Unit:
    return store.unit(_GROUP, name)


def units(store: Store) -> list[Unit]:
    return store.units(_GROUP)


def add(store: Store, name: str, tables: Mapping[str, pl.DataFrame], state: bytes = b"") -> None:
    store.write(unit(store, name), tables, state)


def mark_tried(store: Store) -> None:
    """Note that what is pending has gone into a draft. It gets no second chance."""
    for each in units(store):
        (each.folder / "tried").touch()


def drop_leftovers(store: Store, inputs_digest: str) -> None:
    """Drop what an earlier run failed to publish, and whatever came from other inputs."""
    record = {"inputs": inputs_digest}
    is_stale = store.read_record(_GROUP) != record
    for each in units(store):
        if is_stale or (each.folder / "tried").exists():
            store.discard(each.folder)
    store.write_record(_GROUP, record)
