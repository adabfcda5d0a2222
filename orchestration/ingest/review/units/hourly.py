"""Reading and replacing the hourly quantities of tables that are already in catalogue form."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import timedelta

import numpy as np
import polars as pl

from orchestration.ingest.files.tables import Table
from orchestration.ingest.review.series import Array, SeriesPool


@dataclass
class Hourly:
    """The series that the grid came with, sorted by time, and those added since."""

    mtus: pl.Series
    given: pl.DataFrame
    pool: SeriesPool = field(default_factory=SeriesPool)

    def values(self, rows: pl.DataFrame, quantity: str, unit: str = "mw") -> Array:
        """Hours x rows."""
        names = rows[f"{quantity}_series"]
        used = self.given.filter(pl.col("series").is_in(names.drop_nulls().to_list()))
        factors = {name: part["factor"].to_numpy() for (name,), part in used.group_by("series")}
        factors |= dict(zip(self.pool.names.values(), self.pool.factors, strict=True))
        values = np.tile(rows[f"{quantity}_{unit}"].to_numpy(), (len(self.mtus), 1))
        for item in names.is_not_null().arg_true():
            values[:, item] *= factors[names[item]]
        return values

    def columns(
        self, values: Array, labels: Sequence[str], quantity: str, unit: str = "mw"
    ) -> dict[str, pl.Series]:
        """Hours x rows as a constant and a series. The labels must be new ones."""
        names = [f"{quantity} of {label}" for label in labels]
        constants, series = self.pool.split(values, names)
        return {f"{quantity}_{unit}": pl.Series(constants), f"{quantity}_series": series}

    def read(self, table: Table, values: pl.Series, owners: pl.Series) -> dict[str, Array]:
        """Each owner's values from a table with `mtu_start`. Other hours may be there too."""
        times = table.timestamps("mtu_start")
        table.require_unique([times, owners], "the hour", "Keep one row for each hour.")
        table.refuse(
            times.is_between(self.mtus[0], self.mtus[-1] + timedelta(hours=1), "left")
            & ~times.is_in(self.mtus.implode()),
            "mtu_start",
            "no MTU starts at {}",
            "Give one value for each whole hour.",
        )
        rows = pl.DataFrame({"mtu": times, "owner": owners, "value": values})
        found = {}
        for (owner,), part in rows.group_by("owner", maintain_order=True):
            column = self.mtus.to_frame("mtu").join(part, "mtu", "left", maintain_order="left")
            missing = self.mtus.filter(column["value"].is_null())
            if len(missing):
                more = f", the first of {len(missing):,} hours" if len(missing) > 1 else ""
                problem = f"'{owner}' has no value for {missing[0]:%Y-%m-%d %H:%M} UTC{more}"
                cure = "Give every hour of the horizon: a missing value is never taken as zero."
                raise table.error(None, "mtu_start", problem, cure)
            found[str(owner)] = column["value"].to_numpy()
        return found

    def frame(self, tables: Mapping[str, pl.DataFrame]) -> pl.DataFrame:
        """The series that the tables still use, sorted by time."""
        used = {
            name
            for rows in tables.values()
            for column in rows.columns
            if column.endswith("_series")
            for name in rows[column].drop_nulls()
        }
        series = self.given
        if self.pool.names:
            series = series.merge_sorted(self.pool.frame(self.mtus), "mtu_start_utc")
        return series.filter(pl.col("series").is_in(list(used)))
