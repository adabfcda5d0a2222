"""A Nordic allocation day on invented, seeded bids."""

import time
from collections.abc import Iterator
from datetime import date, timedelta

import numpy as np
import polars as pl

from benchmarks.measure import Measured, apart
from benchmarks.rows import Row, against_yardstick
from orchestration import catalogue
from solvers.balancing.calendar import mtu_starts_utc
from solvers.balancing.day import DayInputs, day_results
from solvers.balancing.settings import AllocationSettings

DAY, BIDS = date(2026, 1, 14), 20_000
ZONES = ["NO1", "NO2", "NO3", "NO4", "NO5", "SE1", "SE2", "SE3", "SE4", "FI", "DK2"]
BORDERS = (
    "NO1-NO2 NO1-NO3 NO1-NO5 NO1-SE3 NO2-NO5 NO3-NO4 NO3-NO5 NO3-SE2 NO4-SE1 NO4-SE2 SE1-SE2 "
    "SE1-FI SE2-SE3 SE3-SE4 SE3-FI SE4-DK2"
)


def invented_day(seed: int = 0, joined: str = BORDERS) -> tuple[pl.DataFrame, ...]:
    """Borders, capacities, forecast, demand and bids. One bid in twenty is indivisible, and
    another one in twenty is an indivisible block of one to four hours."""
    draw, starts = np.random.default_rng(seed), mtu_starts_utc(DAY, 15)
    mtus = pl.DataFrame({"mtu_start_utc": starts}).with_columns(delivery_day=DAY, mtu_minutes=15)
    pairs = [tuple(border.split("-")) for border in joined.split()]
    zones = dict.fromkeys([*ZONES, *(zone for pair in pairs for zone in pair)])
    borders = pl.DataFrame(pairs + [p[::-1] for p in pairs], ["from_zone", "to_zone"], orient="row")
    by_mtu = borders.with_columns(capacity_mw=draw.uniform(300, 2500, len(borders)).round(-1)).join(
        mtus, how="cross", maintain_order="left_right"
    )
    spread = (draw.normal(0, 8, (len(pairs), 1)) + draw.normal(0, 4, (len(pairs), 96))).round(2)
    initial = np.maximum(np.vstack([spread, -spread]), 0).ravel()
    markup = np.where(initial > 0, 1.0, 0.1)
    forecast = by_mtu.with_columns(
        reference_day=DAY - timedelta(1),
        initial_value_eur_per_mwh=initial,
        markup_eur_per_mwh=markup,
        forecast_value_eur_per_mwh=initial + markup,
    )
    markets = pl.DataFrame(
        [(z, p, d) for z in zones for p in ("aFRR", "mFRR") for d in ("up", "down")],
        ["zone", "product", "direction"],
        orient="row",
    )
    demand = markets.with_columns(demand_mw=draw.integers(30, 90, len(markets)) * 1.0).join(
        mtus, how="cross", maintain_order="left_right"
    )
    own = demand[np.arange(BIDS) % len(demand)]
    kind, volume = draw.random(BIDS), draw.integers(5, 51, BIDS) * 1.0
    level = draw.uniform(4, 25, len(markets)).repeat(96)[np.arange(BIDS) % len(demand)]
    end = pl.col("mtu_start_utc") + pl.duration(hours=pl.lit(pl.Series(draw.integers(1, 5, BIDS))))
    bids = own.drop("demand_mw", "mtu_minutes").with_columns(
        bid=pl.int_range(BIDS).cast(pl.String),
        is_block=kind < 0.05,
        mtu_end_utc=pl.when(pl.Series(kind < 0.05)).then(
            end.clip(upper_bound=starts[-1] + timedelta(minutes=15))
        ),
        volume_mw=volume,
        min_volume_mw=np.where(kind < 0.1, volume, 0.0),
        price_eur_per_mw_h=(level * draw.lognormal(0, 0.5, BIDS)).round(2),
    )
    return borders, by_mtu, forecast, demand, catalogue.conform("bids", bids)


def nordic_day() -> Iterator[Row]:
    work = "A Nordic allocation day, with prices and the comparison with no exchange"
    yield against_yardstick(work, apart(_allocate), 1, gap_share=1e-4)


def _allocate() -> Measured:
    borders, capacities, forecast, demand, bids = invented_day()
    started = time.perf_counter()
    inputs = DayInputs(DAY, borders, capacities, demand, bids, forecast)
    results = day_results(inputs, AllocationSettings())
    cost, bound = results["allocation_runs"].select("objective_eur", "bound_eur").row(0)
    return Measured(time.perf_counter() - started, cost, 1 - bound / cost)


ROWS = {"nordic-day": nordic_day}
