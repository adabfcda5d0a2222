"""One run's inputs, and a week of any stored table, as arrays of MTUs by items.

Whatever is not stored reads as NaN, and NaN fails every comparison.
"""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import duckdb
import numpy as np
import polars as pl
from numpy.typing import NDArray
from scipy import sparse

from orchestration import catalogue

Array = NDArray[Any]
DAY = 24


def places(wanted: Iterable[str | None], names: Sequence[str]) -> Array:
    """Where each wanted name stands among the names, or -1."""
    known: dict[str | None, int] = {name: place for place, name in enumerate(names)}
    return np.array([known.get(name, -1) for name in wanted], dtype=int)


def summed(values: Array, groups: Array, count: int) -> Array:
    """Columns added up by their group."""
    size = len(groups)
    members = sparse.csr_array((np.ones(size), (groups, np.arange(size))), shape=(count, size))
    return (members @ values.T).T


@dataclass(frozen=True)
class Items:
    """The rows of an input table. A label is a kind and a name, such as `line 7`."""

    rows: pl.DataFrame

    def __len__(self) -> int:
        return self.rows.height

    @cached_property
    def labels(self) -> list[str]:
        return self.rows["label"].to_list()

    def figure(self, column: str, default: float = np.nan) -> Array:
        return self.rows[column].cast(pl.Float64).fill_null(default).to_numpy()

    def flag(self, column: str) -> Array:
        return self.rows[column].fill_null(False).to_numpy()


class Run:
    """A case, or with no configuration the nodal run."""

    def __init__(
        self,
        connection: duckdb.DuckDBPyConnection,
        scenario: str,
        climate_year: int,
        configuration: str | None,
    ) -> None:
        self.connection = connection
        self.key = {
            "scenario": scenario,
            "climate_year": climate_year,
            "configuration": configuration,
        }
        self.is_nodal = configuration is None
        self._settings = dict(self.read("settings", "setting, setting_value").rows())
        self.nodes = self._items("nodes", "'node ' || node")
        self.loads = self._items("loads", "'load ' || load")
        self.stores = self._items("stores", "'storage ' || unit")
        self.responders = self._items("demand_response", "'demand_response ' || unit")
        self.links = self._items("links", "'link ' || element")
        self.branches = self._branches()
        self.reserves = self._items("reserves", "area || ' ' || direction")
        commitments = self.read("commitments", "* exclude (scenario), true as is_committed")
        self.generators = Items(
            self._items("generators", "'generator ' || unit").rows.join(
                commitments, on="unit", how="left", maintain_order="left"
            )
        )

    def read(self, table: str, columns: str = "*", where: str = "true") -> pl.DataFrame:
        """This run's rows of a stored table."""
        own = {
            name: value for name, value in self.key.items() if name in catalogue.TABLES[table].key
        }
        tests = [
            f"{name} is null" if value is None else f"{name} = ?" for name, value in own.items()
        ]
        return self.connection.sql(
            f"select {columns} from raw.{table} where {' and '.join([*tests, where])}",
            params=[value for value in own.values() if value is not None],
        ).pl()

    def setting(self, name: str) -> Any:
        """A number, list or mapping as such, and anything else as its text."""
        try:
            return json.loads(self._settings[name] or "null")
        except json.JSONDecodeError:
            return self._settings[name]

    def node_of(self, items: Items, column: str = "node") -> Array:
        return places(items.rows[column], self.nodes.rows["node"].to_list())

    def at_nodes(self, values: Array, items: Items, column: str = "node") -> Array:
        return summed(values, self.node_of(items, column), len(self.nodes))

    def _branches(self) -> Items:
        """With whether each is closed, and its own FRM if it has one."""
        label = "kind || ' ' || element"
        # A configuration's own row overrides the one that holds for all.
        states = self.connection.sql(
            f"select {label} as label, first(is_closed order by configuration nulls last) "
            "as is_closed from raw.topology_changes "
            "where scenario = ? and (configuration is null or configuration = ?) group by all",
            params=[self.key["scenario"], self.key["configuration"]],
        ).pl()
        frms = self.connection.sql(
            f"select distinct on (label) {label} as label, frm_mw, frm_share from raw.frms "
            "where scenario = ? and (configuration is null or configuration = ?) "
            "and contingency is null order by label, configuration nulls last",
            params=[self.key["scenario"], self.key["configuration"]],
        ).pl()
        rows = self._items("branches", label).rows
        for extra in (states, frms):
            rows = rows.join(extra, on="label", how="left", maintain_order="left")
        return Items(rows.with_columns(pl.col("is_closed").fill_null(True)))

    def _items(self, table: str, label: str) -> Items:
        return Items(self.read(table, f"*, {label} as label").sort("label"))


class Week:
    """The MTUs that are checked together: a week, or its days that are simulated alike."""

    def __init__(self, run: Run, number: int, times: pl.Series) -> None:
        self.run, self.number, self.times = run, number, times
        self.hours = len(times)
        self.days = [
            slice(first, min(first + DAY, len(times))) for first in range(0, len(times), DAY)
        ]
        series = self.read("series", "series as label, factor")
        self._series_names = series["label"].unique().to_list()
        self._factors = self._spread(series, self._series_names)["factor"]

    def read(self, table: str, columns: str, where: str = "true") -> pl.DataFrame:
        """The week's rows, each with the `hour` of the week."""
        during = f"mtu_start_utc between '{self.times[0]}' and '{self.times[-1]}'"
        rows = self.run.read(table, f"mtu_start_utc, {columns}", f"{during} and {where}")
        hour = self.times.search_sorted(rows["mtu_start_utc"])
        return rows.drop("mtu_start_utc").with_columns(hour=hour)

    def arrays(
        self, table: str, label: str, labels: Sequence[str], columns: str, where: str = "true"
    ) -> dict[str, Array]:
        """Each column by MTU and item."""
        return self._spread(self.read(table, f"{label} as label, {columns}", where), labels)

    def hourly(self, items: Items, column: str, series_column: str) -> Array:
        """A constant times its series."""
        names = items.rows[series_column]
        unknown = np.full((self.hours, 1), np.nan)
        factors = np.hstack([self._factors, unknown])[:, places(names, self._series_names)]
        return items.figure(column) * np.where(names.is_null().to_numpy(), 1.0, factors)

    def daily(self, values: Array) -> Array:
        """Each day's sum in its last MTU, and zero in the others."""
        sums = np.zeros_like(values)
        for day in self.days:
            sums[day.stop - 1] = values[day].sum(axis=0)
        return sums

    def _spread(self, rows: pl.DataFrame, labels: Sequence[str]) -> dict[str, Array]:
        known = pl.DataFrame({"label": labels}, {"label": pl.String}).with_row_index("place")
        rows = rows.join(known, on="label")
        cells = rows["hour"].to_numpy(), rows["place"].to_numpy()
        arrays = {}
        for column in rows.drop("label", "hour", "place"):
            arrays[column.name] = np.full((self.hours, len(labels)), np.nan)
            arrays[column.name][cells] = column.to_numpy()
        return arrays
