"""One list of a network's components, with PyPSA's defaults filled in."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import polars as pl
from numpy.typing import NDArray

from orchestration.ingest.files.tables import Table
from orchestration.ingest.notes import Notes, Topic
from orchestration.ingest.review.pypsa_network.files import INDEX, NetworkFiles
from orchestration.ingest.review.pypsa_network.reference import attributes
from orchestration.ingest.review.series import Array, SeriesPool
from orchestration.ingest.wording import counted, did_you_mean, listing

Mask = NDArray[np.bool_]

# PyPSA would take an empty cell of these as 0.
_NEVER_EMPTY = ("p_nom", "p_set", "marginal_cost", "v_nom")


def ever(hourly: Mask) -> Mask:
    """Of hours x components: the components for which it holds in some hour."""
    return np.asarray(hourly.any(axis=0))


def noun_of(list_name: str) -> str:
    """`storage unit` for `storage_units`."""
    singular = list_name[:-2] if list_name in ("buses", "processes") else list_name[:-1]
    return singular.replace("_", " ")


@dataclass(frozen=True)
class Component:
    """It remembers which attributes were asked for, so that all others can be reported."""

    list_name: str
    table: Table
    series: dict[str, Table]
    mtus: pl.Series
    notes: Notes
    used: set[str] = field(default_factory=lambda: {"name"})
    used_series: set[str] = field(default_factory=set)

    @classmethod
    def of(cls, list_name: str, files: NetworkFiles, mtus: pl.Series, notes: Notes) -> "Component":
        nothing = Table(files.path, pl.DataFrame(schema={"name": pl.String}))
        table = files.static.get(list_name, nothing)
        names, noun = table.text("name"), noun_of(list_name)
        table.require_unique([names], f"the {noun}", f"Give each {noun} its own name.")
        series = {key[1]: values for key, values in files.series.items() if key[0] == list_name}
        for attribute, values in series.items():
            _check_series(values, attribute, noun, set(names), mtus)
        return cls(list_name, table, series, mtus, notes)

    @cached_property
    def names(self) -> pl.Series:
        return self.table.text("name")

    @property
    def noun(self) -> str:
        return noun_of(self.list_name)

    def filter(self, keep: Mask) -> "Component":
        return replace(self, table=self.table.filter(pl.Series(keep, dtype=pl.Boolean)))

    def active(self) -> "Component":
        """Without those that are switched off."""
        if "active" not in attributes(self.list_name):
            return self
        active = self.flags("active")
        self.note(~active, "left_out", f"Inactive {self.noun}s", "Left out as not active")
        return self.filter(active)

    def refuse(self, bad: Mask, attribute: str, problem: str, cure: str) -> None:
        """Raise for the first bad component, if any. The problem follows its name."""
        if bad.any():
            first, *others = self.names.filter(bad)
            problem = f"{self.noun} '{first}' {problem}"
            problem += f" (also {listing(others)})" if others else ""
            raise self.table.error(int(bad.argmax()), attribute, problem, cure)

    def note(self, which: Mask, topic: Topic, subject: str, statement: str) -> None:
        """Record a statement about some components, with their number and names."""
        if which.any():
            number, names = counted(int(which.sum()), self.noun), listing(self.names.filter(which))
            self.notes.add(topic, subject, f"{statement}. This concerns {number}: {names}.")

    def text(self, attribute: str) -> pl.Series:
        return self.table.text(attribute, optional=True).fill_null(self._default(attribute) or "")

    def flags(self, attribute: str) -> Mask:
        default = self._default(attribute) == "True"
        return self.table.flags(attribute, optional=True).fill_null(default).to_numpy()

    def varies(self, attribute: str) -> Mask:
        """Which components have a series of the attribute."""
        if attribute not in self.series:
            return np.zeros(len(self.names), dtype=bool)
        return self.names.is_in(self.series[attribute].frame.columns).to_numpy()

    def numbers(self, attribute: str, *, finite: bool = True, optional: bool = False) -> Array:
        """The static values. An optional attribute is NaN where it is empty."""
        default = self._default(attribute)
        given = self.table.numbers(attribute, optional=True, finite=False)
        if attribute in self.table.frame and not optional:
            empty = given.is_null().to_numpy() & ~self.varies(attribute)
            if attribute in _NEVER_EMPTY:
                cure = "Fill it in, with 0 if that is meant."
                self.refuse(empty, attribute, f"has no value for {attribute}", cure)
            statement = f"An empty {attribute} takes PyPSA's default of {default}"
            self.note(empty, "assumed", f"Empty {attribute} of {self.list_name}", statement)
        values = given.fill_null(float(default or "nan")).to_numpy()
        if finite:
            problem = f"has an infinite {attribute}"
            self.refuse(np.isinf(values), attribute, problem, "Give a finite number.")
        return values

    def hourly(self, attribute: str, *, optional: bool = False) -> Array:
        """Hours x components; or one row, where no component has a series."""
        self.used_series.add(attribute)
        static, varies = self.numbers(attribute, optional=optional), self.varies(attribute)
        if not varies.any():
            return static[np.newaxis, :]
        table = self.series[attribute]
        values = np.tile(static, (len(self.mtus), 1))
        for item, name in zip(np.flatnonzero(varies), self.names.filter(varies), strict=True):
            column = table.frame[name]
            if not column.dtype.is_float():
                column = table.numbers(name, optional=True, finite=False)
            values[:, item] = column.to_numpy()
        gaps = np.argwhere(~np.isfinite(values) & ~(optional & np.isnan(values).all(axis=0)))
        if len(gaps):
            hour, name = int(gaps[0, 0]), self.names[int(gaps[0, 1])]
            more = f", the first of {len(gaps):,}" if len(gaps) > 1 else ""
            raise table.error(
                hour,
                name,
                f"the {attribute} series of {self.noun} '{name}' has a gap at "
                f"{self.mtus[hour]:%Y-%m-%d %H:%M}{more}",
                "Give a finite number for every hour: a missing value is never taken as zero.",
            )
        return values

    def averaged(self, attribute: str, *, optional: bool = False) -> Array:
        """An attribute that we hold constant, though PyPSA lets it vary."""
        values = self.hourly(attribute, optional=optional)
        varies = np.ptp(values, axis=0) > 0
        statement = f"{attribute} varies in time, which is not modelled: its mean is used"
        self.note(varies, "assumed", f"Varying {attribute} of {self.list_name}", statement)
        return np.where(varies, values.mean(axis=0), values[0])

    def split(
        self, values: Array, quantity: str, unit: str, pool: SeriesPool
    ) -> dict[str, pl.Series]:
        """Hourly values as two catalogue columns: a constant, and the series that multiplies it."""
        labels = [f"{quantity} of {self.noun} {name}" for name in self.names]
        constants, series = pool.split(values, labels)
        return {f"{quantity}_{unit}": pl.Series(constants), f"{quantity}_series": series}

    def _default(self, attribute: str) -> str | None:
        self.used.add(attribute)
        return attributes(self.list_name)[attribute].default


def _check_series(
    table: Table, attribute: str, noun: str, names: set[str], mtus: pl.Series
) -> None:
    columns = [column for column in table.frame.columns if column != INDEX]
    for column in columns:
        if column not in names:
            problem = f"there is a {attribute} series for '{column}', but no such {noun}"
            cure = f"{did_you_mean(column, names)}Correct the name, or remove the series."
            raise table.error(None, column, problem, cure)
    if INDEX not in table.frame or not columns:
        return
    cure = "Give one row for each row of snapshots.csv, in the same order."
    if table.text(INDEX).str.contains(r"^(\d+|now)$").all():
        steps = table.text(INDEX).cast(pl.Int64, strict=False).diff()
        wrong = (steps != 1).head(len(mtus)).arg_true()
    else:
        shared = min(len(mtus), table.frame.height)
        wrong = (table.timestamps(INDEX).head(shared) != mtus.head(shared)).arg_true()
    if len(wrong) or table.frame.height < len(mtus):
        hour = wrong[0] if len(wrong) else table.frame.height
        problem = f"the series has a gap: the row for {mtus[hour]:%Y-%m-%d %H:%M} is missing"
        raise table.error(hour if len(wrong) else None, None, problem, cure)
    if table.frame.height > len(mtus):
        problem = f"the series goes on after the last of {counted(len(mtus), 'snapshot')}"
        raise table.error(len(mtus), None, problem, cure)
