"""The series of one climate year, under names that are the same in every climate year."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np
import polars as pl

from orchestration.errors import InputError
from orchestration.ingest.review.series import Array
from orchestration.ingest.review.zonal.hours import hours_of_year

Shape = tuple[float, str | None]
"""A constant, and the series that multiplies it."""


class Profiles:
    """The grid's series on the study's hours, and those added since."""

    def __init__(self, mtus: pl.Series, grid_series: pl.DataFrame) -> None:
        self.mtus, self.hours = mtus, hours_of_year(mtus)
        self._grid = grid_series.partition_by("series", as_dict=True)
        self._factors: dict[str, Array] = {}

    def add(self, name: str, factors: Array) -> str:
        self._factors[name] = factors
        return name

    def fixed(self, name: str, values: Array) -> Shape:
        """Values that no climate year changes: their peak, and a series only if they vary."""
        peak = float(values.max())
        return peak, None if (values == peak).all() else self.add(name, values / peak)

    def values(self, shape: Shape) -> Array:
        constant, name = shape
        if name is None:
            return np.full(len(self.mtus), constant)
        if name not in self._factors:
            self._factors[name] = self._of_grid(name)
        return constant * self._factors[name]

    def sum(self, name: str, shapes: Iterable[Shape]) -> Shape:
        """The sum of some of the grid's quantities. It keeps a series that they all share."""
        weights: dict[str | None, float] = defaultdict(float)
        for constant, series in shapes:
            weights[series] += constant
        total = sum(weights.values())
        if len(weights) == 1 or total == 0:
            return total, next(iter(weights))
        values = np.sum([self.values((weight, key)) for key, weight in weights.items()], axis=0)
        return total, self.add(name, values / total)

    def frame(self, tables: Iterable[pl.DataFrame]) -> pl.DataFrame:
        """The series that these tables use, sorted by time."""
        columns = (rows[name] for rows in tables for name in rows.columns if "_series" in name)
        used = sorted({name for column in columns for name in column.drop_nulls()})
        names, hours = pl.Series(used, dtype=pl.String), np.arange(len(self.mtus))
        factors = np.array([self.values((1.0, name)) for name in used], dtype=float)
        return pl.DataFrame(
            {
                "mtu_start_utc": self.mtus.gather(np.repeat(hours, len(used))),
                "series": names.gather(np.tile(np.arange(len(used)), len(hours))),
                "factor": factors.T.ravel(),
            }
        )

    def _of_grid(self, name: str) -> Array:
        """By time where the grid has the study's hours, and otherwise by date."""
        rows = self._grid[(name,)].sort("mtu_start_utc")
        within = rows.filter(pl.col("mtu_start_utc").is_in(self.mtus.implode()))
        if within.height == len(self.mtus):
            return within["factor"].to_numpy()
        by_hour = dict(zip(hours_of_year(rows["mtu_start_utc"]), rows["factor"], strict=True))
        for mtu, hour in zip(self.mtus, self.hours, strict=True):
            if hour not in by_hour:
                raise InputError.at(
                    "study.yaml",
                    f"the grid's series '{name}' has no value for {mtu:%d %B %H:%M}",
                    "Set 'horizon' to dates that the grid has, or make the quantity constant.",
                )
        return np.array([by_hour[hour] for hour in self.hours])
