"""An invented study with its fleet and series in the grid, for tests: north to south is congested.

The countries have codes that ISO 3166 leaves free, and no figure describes a real system.
"""

from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import polars as pl

from orchestration.examples.writing import write_new_files

HOURS = 48
FIRST_HOUR = datetime(2030, 1, 14)
OHM_PER_KM = 0.28

STUDY = """\
name: Invented nodal study
grid: grid
zones: zones.csv
units:
  parameters: units.csv
  demand_response: demand_response.csv
  reserves: reserves.csv
network:
  min_voltage_kv: 380
redispatch:
  markups:
    - technology: Wind
      downward_markup_eur_per_mwh: 5
"""

_UNIT_TABLES = {
    "units.csv": """\
technology,unit,committable,min_stable_share,start_cost_eur_per_mw,min_up_hours,min_down_hours,\
start_up_hours,ramp_up_share_per_h,ramp_down_share_per_h,is_fixed_in_redispatch
Coal,,true,0.3,50,6,4,2,0.5,0.5,
Gas,,true,0.3,25,3,2,1,,,
,Castle Gas,,0.2,10,1,1,0,,,
Nuclear,,,,,,,,0.2,0.2,true
""",
    "demand_response.csv": """\
unit,node,max_response_mw,activation_price_eur_per_mwh,max_duration_hours,max_daily_energy_mwh
Forge Smelter,Forge,150,250,4,450
Metropolis Cold Stores,Metropolis,80,120,2,160
""",
    "reserves.csv": """\
area,reserve,direction,reserve_mw
XA,FCR,both,60
XA,FRR,up,300
XA,FRR,down,150
XB,FRR,up,100
""",
}

# Name, kV, longitude, latitude, region, peak load in MW.
_BUSES = (
    ("Northcape", 380, 8.6, 54.4, "north", 200),
    ("Seagate", 380, 7.2, 53.4, "north", 300),
    ("Harbour", 380, 9.9, 53.5, "north", 900),
    ("Heath", 380, 8.7, 52.5, "north", 400),
    ("Forge", 380, 7.1, 51.3, "centre", 1300),
    ("Crossing", 380, 9.9, 51.2, "centre", 500),
    ("Vineyard", 380, 7.9, 49.6, "south", 1000),
    ("Castle", 380, 10.5, 49.6, "south", 800),
    ("Metropolis", 380, 9.3, 48.5, "south", 1200),
    ("Highlake", 380, 11.3, 48.0, "south", 300),
    ("Metropolis 220", 220, 9.1, 48.3, "south", 250),
    ("Valley 220", 220, 8.0, 47.9, "south", 200),
    ("Amber", 380, 13.2, 53.3, "east", 500),
    ("Plain", 380, 13.0, 51.5, "east", 700),
    ("Eastmarch", 380, 15.4, 52.0, "east", 800),
    ("Foothill", 380, 13.6, 49.5, "east", 700),
)
_ZONES = {
    "country": {"north": "XA", "centre": "XA", "south": "XA", "east": "XB"},
    "status_quo": {"north": "XA", "centre": "XA", "south": "XA", "east": "XB"},
    "north_south": {"north": "XA_N", "centre": "XA_S", "south": "XA_S", "east": "XB"},
    "south_apart": {"north": "XA_N", "centre": "XA_N", "south": "XA_S", "east": "XB"},
    "three_zones": {"north": "XA_N", "centre": "XA_C", "south": "XA_S", "east": "XB"},
}
# From, to, km, MW.
_LINES = (
    ("Northcape", "Seagate", 150, 2600),
    ("Northcape", "Harbour", 140, 2600),
    ("Seagate", "Heath", 150, 2600),
    ("Harbour", "Heath", 140, 2600),
    ("Seagate", "Forge", 240, 1300),
    ("Heath", "Forge", 180, 1300),
    ("Heath", "Crossing", 170, 1300),
    ("Forge", "Crossing", 200, 1700),
    ("Forge", "Vineyard", 200, 1700),
    ("Crossing", "Castle", 190, 1700),
    ("Vineyard", "Castle", 190, 1700),
    ("Vineyard", "Metropolis", 160, 1700),
    ("Castle", "Metropolis", 150, 1700),
    ("Castle", "Highlake", 190, 1700),
    ("Metropolis", "Highlake", 160, 1700),
    ("Metropolis 220", "Valley 220", 95, 490),
    ("Harbour", "Amber", 220, 1300),
    ("Crossing", "Plain", 220, 1300),
    ("Castle", "Foothill", 230, 1300),
    ("Amber", "Plain", 200, 1700),
    ("Amber", "Eastmarch", 210, 1700),
    ("Plain", "Eastmarch", 180, 1700),
    ("Plain", "Foothill", 230, 1700),
    ("Eastmarch", "Foothill", 310, 1700),
)
# Bus, carrier, MW, EUR/MWh, efficiency.
_GENERATORS = (
    ("Northcape", "Wind", 2800, 0, 1.0),
    ("Seagate", "Wind", 2400, 0, 1.0),
    ("Heath", "Wind", 1200, 0, 1.0),
    ("Amber", "Wind", 600, 0, 1.0),
    ("Castle", "Solar", 1200, 0, 1.0),
    ("Valley 220", "Solar", 400, 0, 1.0),
    ("Harbour", "Coal", 1200, 58, 0.45),
    ("Forge", "Coal", 1400, 66, 0.42),
    ("Crossing", "Gas", 900, 78, 0.58),
    ("Vineyard", "Gas", 1400, 88, 0.54),
    ("Metropolis", "Gas", 1400, 96, 0.50),
    ("Castle", "Gas", 900, 125, 0.38),
    ("Eastmarch", "Coal", 1500, 62, 0.43),
    ("Plain", "Gas", 800, 84, 0.56),
    ("Foothill", "Nuclear", 900, 12, 0.33),
)
_CO2_T_PER_MWH_OF_FUEL = {"Coal": 0.34, "Gas": 0.2, "Nuclear": 0.0, "Solar": 0.0, "Wind": 0.0}


def write_nodal_study(folder: Path) -> None:
    """Write the study into a folder. No file that is there already is replaced."""
    texts = {
        "study.yaml": STUDY,
        "zones.csv": _zones().write_csv(),
        **_UNIT_TABLES,
        **{
            f"grid/{name}.csv": table.write_csv(datetime_format="%Y-%m-%d %H:%M:%S")
            for name, table in (_components() | _series()).items()
        },
    }
    write_new_files(folder, texts)


def _table(columns: str, *rows: tuple[object, ...]) -> pl.DataFrame:
    return pl.DataFrame(list(rows), schema=columns.split(), orient="row")


def _buses() -> pl.DataFrame:
    return _table("name v_nom x y region peak_mw", *_BUSES)


def _zones() -> pl.DataFrame:
    columns = {name: pl.col("region").replace_strict(zones) for name, zones in _ZONES.items()}
    return _buses().select(node="name", **columns)


def _components() -> dict[str, pl.DataFrame]:
    return {
        "buses": _buses().drop("region", "peak_mw"),
        "carriers": _table("name co2_emissions", *_CO2_T_PER_MWH_OF_FUEL.items()),
        "lines": _table(
            "name bus0 bus1 x s_nom",
            *((f"{a}-{b}", a, b, round(km * OHM_PER_KM, 1), mw) for a, b, km, mw in _LINES),
        ),
        "transformers": _table(
            "name bus0 bus1 x s_nom",
            ("Metropolis 1", "Metropolis", "Metropolis 220", 0.12, 600),
            ("Metropolis 2", "Metropolis", "Metropolis 220", 0.12, 600),
        ),
        "generators": _table(
            "name bus carrier p_nom marginal_cost efficiency",
            *((f"{bus} {carrier}", bus, carrier, *rest) for bus, carrier, *rest in _GENERATORS),
        ),
        "storage_units": _table(
            "name bus carrier p_nom max_hours efficiency_store efficiency_dispatch "
            "cyclic_state_of_charge",
            ("Highlake Pumped Hydro", "Highlake", "Pumped Hydro", 500, 6, 0.87, 0.87, True),
        ),
        "loads": _buses().select("name", bus="name"),
    }


def _series() -> dict[str, pl.DataFrame]:
    """A calm morning, then a storm that passes on the second day."""
    hour = np.arange(HOURS)
    clock = hour % 24

    def bell(hours: np.ndarray, centre: float, width: float) -> np.ndarray:
        return np.exp(-(((hours - centre) / width) ** 2))

    load = (0.64 + 0.29 * bell(clock, 10, 4) + 0.35 * bell(clock, 18, 3.5)).round(2)
    weather = {
        "Wind": (0.15 + 0.8 * bell(hour, 27, 15)).round(3),
        "Solar": (0.45 * bell(clock, 11.5, 2.2)).round(2),
    }
    times = {"snapshot": [FIRST_HOUR + timedelta(hours=step) for step in range(HOURS)]}
    available = {
        f"{bus} {carrier}": weather[carrier]
        for bus, carrier, *_ in _GENERATORS
        if carrier in weather
    }
    demand = {name: (peak_mw * load).round(1) for name, *_, peak_mw in _BUSES}
    return {
        "snapshots": pl.DataFrame(times),
        "generators-p_max_pu": pl.DataFrame({**times, **available}),
        "loads-p_set": pl.DataFrame({**times, **demand}),
    }
