"""The hours of a zonal study, and where they lie in a year of market data."""

from datetime import datetime

import numpy as np
import polars as pl
from numpy.typing import NDArray

from orchestration.ingest.review.market_data.schemas import HOURS
from orchestration.ingest.review.zonal.settings import FleetSettings

_LEAP_DAY = 60


def zonal_mtus(grid_mtus: pl.Series, target_year: int, settings: FleetSettings) -> pl.Series:
    """Every MTU that a horizon can choose from: the grid's, or 8,760 of the target year."""
    if settings.missing_series == "grid":
        return grid_mtus
    ends = datetime(target_year, 1, 1), datetime(target_year + 1, 1, 1)
    return pl.datetime_range(*ends, "1h", eager=True).head(HOURS).alias("mtu_start_utc")


def hours_of_year(mtus: pl.Series) -> NDArray[np.int64]:
    """Each MTU's place among 8,760 hours, by its date. 29 February repeats the 28th."""
    day = mtus.dt.ordinal_day().to_numpy().astype(np.int64)
    day -= mtus.dt.is_leap_year().to_numpy() & (day >= _LEAP_DAY)
    return np.asarray((day - 1) * 24 + mtus.dt.hour().to_numpy())
