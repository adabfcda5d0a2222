"""Input rows that hold in some configurations, months or MTUs only."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import polars as pl

from solvers.arrays import Mask


def in_force(rows: pl.DataFrame, times: np.ndarray) -> Iterator[tuple[dict[str, Any], Mask]]:
    """Each row that holds in this period, with its MTUs. Rows that override others come later:
    a configuration's own after those for all, and then an MTU after a month after the year."""
    mtus = pl.Series(times)
    months = mtus.dt.month().to_numpy()
    if "mtu_start_utc" not in rows:
        rows = rows.with_columns(mtu_start_utc=pl.lit(None, mtus.dtype))
    rows = rows.filter(pl.col("mtu_start_utc").is_between(mtus[0], mtus[-1]).fill_null(True))
    order = pl.col("configuration", "mtu_start_utc", "month").is_not_null()
    for row in rows.sort(order, maintain_order=True).iter_rows(named=True):
        holds = np.ones(len(times), bool) if row["month"] is None else months == row["month"]
        if row["mtu_start_utc"] is not None:
            holds &= times == np.datetime64(row["mtu_start_utc"])
        if holds.any():
            yield row, holds
