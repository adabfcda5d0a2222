"""The rows of reading hourly series: invented ones, in ERAA's CSV layouts."""

import tempfile
import time
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

import numpy as np
import polars as pl

from benchmarks.measure import Measured, apart
from benchmarks.rows import Row, against_yardstick
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.market_data import HOURS, MarketDataSettings, read_market_data

NODES = [f"XA{number:02}" for number in range(50)]
CLIMATE_YEARS = [str(year) for year in range(1982, 2017)]
PROFILES = ("Wind_Onshore", "Wind_Offshore", "LFSolarPV")


def write_series(folder: Path) -> None:
    folder.mkdir()
    random = np.random.default_rng(0)
    times = pl.datetime_range(datetime(2030, 1, 1), datetime(2030, 12, 31, 23), "1h", eager=True)
    clock = pl.DataFrame({"Date": times.dt.strftime("%d.%m."), "Hour": times.dt.hour() + 1})
    for node in NODES:
        files = {f"PECD_{profile}_2030_{node}.csv": 1 for profile in PROFILES}
        for name, scale in (files | {f"{node}_Demand_2030.csv": 50_000}).items():
            values = scale * random.random((HOURS, len(CLIMATE_YEARS)))
            frame = clock.hstack(pl.DataFrame(values, CLIMATE_YEARS))
            frame.write_csv(folder / name, float_precision=6 if scale == 1 else 2)


def read_series(folder: Path) -> Measured:
    started = time.perf_counter()
    settings = MarketDataSettings(files=("series",))
    data = read_market_data(
        settings, lambda _, name: folder / name, 2030, None, Notes(), folder / "cache"
    )
    seconds = time.perf_counter() - started
    expected = len(NODES) * len(CLIMATE_YEARS) * (1 + len(PROFILES))
    if data.demand.height + data.capacity_factors.height != expected:
        raise SystemExit("Not every series was read.")
    return Measured(seconds)


def series() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        write_series(folder / "series")
        first, again = apart(read_series, folder), apart(read_series, folder)
    work = "Demand and three capacity factors for 50 market nodes and 35 climate years, from CSV"
    yield against_yardstick(work, first, 2, peak_gb=2)
    yield Row("The same files again, from the cache", again)


ROWS = {"series": series}
