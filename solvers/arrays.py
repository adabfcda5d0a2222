"""Array types, and the one convention that the solvers share: a 2-D array has one row per MTU."""

import dataclasses
from collections.abc import Sequence
from typing import Any, TypeVar

import numpy as np
import polars as pl
from numpy.typing import NDArray
from scipy import sparse

Array = NDArray[np.floating[Any]]
Index = NDArray[np.int64]
Mask = NDArray[np.bool_]
Figure = Array | float

_Record = TypeVar("_Record")


def during(record: _Record, hours: slice) -> _Record:
    """A dataclass cut down to some of its MTUs."""
    changes: dict[str, Any] = {}
    for field in dataclasses.fields(record):  # type: ignore[arg-type]
        name, value = field.name, getattr(record, field.name)
        if isinstance(value, np.ndarray) and (value.ndim > 1 or value.dtype.kind == "M"):
            changes[name] = value[hours]
        elif dataclasses.is_dataclass(value):
            changes[name] = during(value, hours)
    return dataclasses.replace(record, **changes)  # type: ignore[type-var]


def joined(records: Sequence[_Record]) -> _Record:
    """Dataclasses of consecutive periods, as one."""
    stacked = {
        name: np.concatenate([getattr(record, name) for record in records])
        for name in vars(records[0])
    }
    return type(records[0])(**stacked)


def positions(names: pl.Series, among: pl.Series) -> Index:
    """Where each name stands in `among`."""
    if names.is_empty():
        return np.zeros(0, np.int64)
    found = names.replace_strict(among, np.arange(len(among)), return_dtype=pl.Int64)
    return found.to_numpy()


def totals(values: Array, group: Index, groups: int) -> Array:
    """Each MTU's sum by group."""
    members = sparse.csr_array(
        (np.ones(len(group)), (group, np.arange(len(group)))), shape=(groups, len(group))
    )
    return np.ascontiguousarray((members @ values.T).T)


def shares(weights: Array, group: Index, groups: int) -> Array:
    """Each weight as a share of its group's total, or 0 where that total is 0."""
    total = totals(weights, group, groups)[:, group]
    return np.divide(weights, total, out=np.zeros_like(total), where=total > 0)
