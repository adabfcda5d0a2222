"""The example's hourly series: invented weather in the layouts of ERAA's demand and PECD files."""

from datetime import date, timedelta

import numpy as np
import polars as pl
from numpy.typing import NDArray

from orchestration.examples.review_market import TARGET_YEAR
from orchestration.examples.writing import INVENTED, Rows, workbook

Array = NDArray[np.float64]

# By climate year: how high the storms rise, and how cold it is. Calm and cold, usual, stormy.
_WEATHER = {1995: (0.45, 1.03), 2008: (0.7, 1.0), 2009: (0.8, 0.96)}
_PEAK_LOAD_MW = {"XA00": 7000, "XB00": 2600, "XC00": 600}
_STORM_EVERY_HOURS = 96
_HOUR = np.arange(8760)
_CLOCK = _HOUR % 24
_WINTER = np.cos(2 * np.pi * _HOUR / len(_HOUR))
_DATES = [f"{date(2030, 1, 1) + timedelta(days=day):%d.%m.}" for day in range(365)]


def series_files() -> dict[str, str | bytes]:
    """A workbook of demand, and a file of capacity factors for each node and technology."""
    day = 0.64 + 0.29 * _bell(_CLOCK, 10, 4) + 0.35 * _bell(_CLOCK, 18, 3.5)
    load = {year: cold * day * (0.9 + 0.1 * _WINTER) for year, (_, cold) in _WEATHER.items()}
    demand = {
        node: _demand_sheet(node, {year: peak_mw * share for year, share in load.items()})
        for node, peak_mw in _PEAK_LOAD_MW.items()
    }
    sun = (0.6 - 0.2 * _WINTER) * _bell(_CLOCK, 11.5, 3 - 0.8 * _WINTER)
    factors = {
        ("Wind_Onshore", "XA00"): _wind(peak_hour=38),
        ("Wind_Onshore", "XB00"): _wind(peak_hour=43),
        ("Wind_Onshore", "XC00"): _wind(peak_hour=46),
        ("LFSolarPV", "XA00"): {year: sun * (1.3 - storm) for year, (storm, _) in _WEATHER.items()},
    }
    return {
        f"Demand_TimeSeries_{TARGET_YEAR}_Invented.xlsx": workbook(demand),
        **{
            f"PECD_{technology}_{TARGET_YEAR}_{node}_edition invented.csv": _pecd(node, shares)
            for (technology, node), shares in factors.items()
        },
    }


def _bell(hours: NDArray[np.int64], centre: float, width: float | Array) -> Array:
    return np.asarray(np.exp(-(((hours - centre) / width) ** 2)))


def _wind(peak_hour: int) -> dict[int, Array]:
    shape = _bell(_HOUR % _STORM_EVERY_HOURS, peak_hour, 11)
    return {year: 0.12 + storm * shape for year, (storm, _) in _WEATHER.items()}


def _by_hour(series: dict[int, Array], decimals: int) -> pl.DataFrame:
    columns = {str(year): values.round(decimals) for year, values in series.items()}
    return pl.DataFrame({"Date": np.repeat(_DATES, 24), "Hour": _CLOCK + 1, **columns})


def _title_rows(node: str) -> list[tuple[object, ...]]:
    facts = [("Country", node[:2]), ("PECD Zone", node), ("Target Year", TARGET_YEAR)]
    return [(INVENTED,), (), *facts, *[()] * 5]


def _demand_sheet(node: str, load_mw: dict[int, Array]) -> Rows:
    return [*_title_rows(node), ("Date", "Hour", *load_mw), *_by_hour(load_mw, 0).rows()]


def _pecd(node: str, shares: dict[int, Array]) -> str:
    table = _by_hour(shares, 3)
    titles = ([*map(str, row), *[""] * (table.width - len(row))] for row in _title_rows(node))
    return "".join(f"{','.join(row)}\n" for row in titles) + table.write_csv()
