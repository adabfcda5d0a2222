"""Hourly quantities as a constant times a shared series, and the hours themselves."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import polars as pl
from numpy.typing import NDArray

Array = NDArray[np.float64]

MAX_HOURS = 1_000_000
"""The longest time that an input may give, which keeps sums of hours within their type."""

LONG_AGO_HOURS = 8_760
"""The `initial_hours` of a unit whose first state binds it to nothing."""

# Profiles that are scaled copies of each other differ by rounding, far below this.
_DIGITS_COMPARED = 11


@dataclass
class SeriesPool:
    """Collects the rows of `series`. A profile is stored once, named for its first user."""

    names: dict[bytes, str] = field(default_factory=dict)
    factors: list[Array] = field(default_factory=list)

    def split(self, values: Array, labels: Sequence[str]) -> tuple[Array, pl.Series]:
        """For hours x items: each item's extreme value, and its series unless it is constant."""
        constants = values[np.abs(values).argmax(axis=0), np.arange(values.shape[1])] + 0.0
        names: list[str | None] = [None] * len(labels)
        for item in np.flatnonzero((values != constants).any(axis=0)).tolist():
            factors = values[:, item] / constants[item]
            key = (factors.round(_DIGITS_COMPARED) + 0.0).tobytes()
            if key not in self.names:
                self.names[key] = labels[item]
                self.factors.append(factors)
            names[item] = self.names[key]
        return constants, pl.Series(names, dtype=pl.String)

    def frame(self, mtus: pl.Series) -> pl.DataFrame:
        """All series, sorted by time."""
        names = pl.Series(list(self.names.values()), dtype=pl.String)
        return pl.DataFrame(
            {
                "mtu_start_utc": mtus.gather(np.repeat(np.arange(len(mtus)), len(names))),
                "series": names.gather(np.tile(np.arange(len(names)), len(mtus))),
                "factor": np.array(self.factors, dtype=float).T.ravel(),
            }
        )


def mtu_table(mtus: pl.Series) -> pl.DataFrame:
    """Days and weeks are 24 and 168 MTUs from the first (our reading of BZR Art. 4 and 13)."""
    position = np.arange(len(mtus))
    return pl.DataFrame(
        {
            "mtu_start_utc": mtus,
            "day": mtus.gather(position // 24 * 24).dt.date(),
            "week": position // 168 + 1,
        }
    )
