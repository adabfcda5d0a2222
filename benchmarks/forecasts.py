"""Each forecast method's error on the real prices of 2023, fitted on what came before."""

import time
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import get_args

import numpy as np
import polars as pl

from benchmarks.measure import Measured, reference_data
from benchmarks.rows import Row
from benchmarks.validation import NORDIC_BORDERS
from solvers.balancing.calendar import Timeline
from solvers.balancing.forecast.history import History, read_history
from solvers.balancing.forecast.methods import lead_days
from solvers.balancing.forecast.settings import ForecastSettings, Method
from solvers.balancing.forecast.values import forecast_all

ITALIAN_BORDERS = {
    "ITNORD": ("AT", "FR", "SI", "ITCNOR"),
    "ITCSUD": ("ITCNOR", "ITSARD", "ITSUD"),
    "ITCNOR": ("ITSARD",),
    "ITCALA": ("ITSICI", "ITSUD"),
    "ITSUD": ("GR",),
}
REGIONS: dict[str, Mapping[str, Sequence[str]]] = {
    "Nordic": NORDIC_BORDERS,
    "Italian": ITALIAN_BORDERS,
}
FIRST_DAY, LAST_DAY = date(2023, 1, 1), date(2023, 12, 31)
AIM_SHARE = 0.15


def real_prices() -> pl.DataFrame:
    files = sorted((reference_data() / "data/balancing/da_prices_38_zones").glob("*.csv"))
    long = pl.concat(pl.read_csv(file, infer_schema=False).unpivot(index="CET") for file in files)
    return long.drop_nulls().select(
        delivery_day=pl.col("CET").str.head(10).str.to_date(),
        mtu_start_utc=pl.col("CET").str.to_datetime("%F %T%:z").dt.replace_time_zone(None),
        zone=pl.col("variable").str.replace_all("-DA_price|_", ""),
        mtu_minutes=60,
        price_eur_per_mwh=pl.col("value").cast(pl.Float64),
    )


def errors_of(prices: pl.DataFrame, borders: pl.DataFrame, method: Method) -> tuple[float, float]:
    """The MAE of the initial value, and of the forecast with its mark-up."""
    settings = ForecastSettings(method=method)
    first = date.fromordinal(FIRST_DAY.toordinal() - lead_days(settings, method))
    history: History = read_history(prices, borders, Timeline(first, LAST_DAY, 60))
    forecast = forecast_all(history, FIRST_DAY, settings)
    year = slice(history.timeline.index(FIRST_DAY), None)
    error = (forecast.initial - forecast.actual)[:, year]
    marked_up = error + forecast.markups[:, year]
    return float(np.nanmean(np.abs(error))), float(np.nanmean(np.abs(marked_up)))


def methods() -> Iterator[Row]:
    prices = real_prices()
    for region, neighbours in REGIONS.items():
        pairs = [(zone, other) for zone, others in neighbours.items() for other in others]
        both_ways = pairs + [pair[::-1] for pair in pairs]
        borders = pl.DataFrame(both_ways, ["from_zone", "to_zone"], orient="row")
        found = {}
        for method in get_args(Method):
            started = time.perf_counter()
            found[method] = mae, marked_up = errors_of(prices, borders, method)
            measured = Measured(time.perf_counter() - started)
            change = mae / found["market_indicator"][0] - 1
            work = (
                f"Forecast of 2023, {len(pairs)} {region} borders, {method}: MAE {mae:.2f} EUR/MWh "
                f"({change:+.1%}), {marked_up:.2f} with the mark-up"
            )
            if method == "market_indicator":
                yield Row(work, measured)
            else:
                yield Row(work, measured, f"MAE {-AIM_SHARE:.0%}", change <= -AIM_SHARE)


ROWS = {"forecasts": methods}
