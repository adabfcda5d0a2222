"""Results that wait for the publication gate. Until they pass it they bind nobody.

They are stored, because Dagster may solve in one run and publish in the next, and so that a run
that was killed can go on from its last finished day.
"""

import functools
import importlib.metadata
from collections.abc import Mapping
from pathlib import Path

import polars as pl

import solvers
from orchestration.warehouse.store import Store, Unit, digest_of, digest_of_files

_GROUP = "pending"
_LEFT_OVER = "left_over"


@functools.cache
def code_digest() -> str:
    """A name for all the code that a result depends on."""
    folders = (Path(solvers.__file__).parent, Path(__file__).parent)
    code = sorted(path for folder in folders for path in folder.rglob("*.py"))
    libraries = ("highspy", "numpy", "polars", "scikit-learn", "scipy")
    return digest_of(digest_of_files(code), [*map(importlib.metadata.version, libraries)])


def unit(store: Store, name: str) -> Unit:
    return store.unit(_GROUP, name)


def units(store: Store) -> list[Unit]:
    return store.units(_GROUP)


def add(store: Store, name: str, tables: Mapping[str, pl.DataFrame], state: bytes = b"") -> None:
    store.write(unit(store, name), tables, state)


def set_aside(store: Store, inputs_digest: str) -> None:
    """Begin with nothing waiting, so that a run makes firm only the days that it was asked for.

    What an earlier run left is kept for `resume`, unless the inputs have changed.
    """
    for each in units(store):
        store.move(each, store.unit(_LEFT_OVER, each.folder.name))
    record = {"inputs": inputs_digest}
    if store.read_record(_GROUP) != record:
        store.discard(store.unit(_LEFT_OVER).folder)
        store.write_record(_GROUP, record)


def resume(store: Store, name: str, state: bytes) -> bool:
    """Let a left-over result wait again, if there is one that began from this state."""
    left_over = store.unit(_LEFT_OVER, name)
    is_usable = left_over.exists() and left_over.state() == state
    if is_usable:
        store.move(left_over, unit(store, name))
    return is_usable
