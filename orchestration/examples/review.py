"""An invented study: wind in the north, load in the south, and too few lines between them.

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
# An invented system: no name or figure here describes a real grid.
# Country XA has wind in the north and load in the south. XB, to its east, carries the loop flows.
# A setting behind a # shows its default. Paths are relative to this file.

name: Invented example, two winter days
grid: grid                  # a PyPSA network: a folder of CSV files, or a .nc file
zones: zones.csv            # node, country, then one column for each configuration
status_quo: status_quo      # the column that holds today's zones

# horizon:                  # by default, every hour of the grid
#   start: 2030-01-15       # for example
#   hours: 24               # or weeks

units:                      # tables that add to the grid's units, or override them
  parameters: units.csv     # by unit or technology: commitment, ramps, fuel, reserves, redispatch
  demand_response: demand_response.csv
  reserves: reserves.csv    # by country or market node; add mtu_start for hourly values
  # maintenance:            # a file: unit, from, to, available_share or available_mw
  # must_run:               # a file: unit, from, to, must_run_share or must_run_mw
  # co2_price_eur_per_t:    # for units that units.csv costs from their fuel
  # simplify_below_mw:      # at most 100: smaller units are not switched on and off

network:
  min_voltage_kv: 380       # lower voltages carry flow, but are neither monitored nor outaged
  contingencies: all        # all | none | a file: contingency, element, optional kind

capacity:
  frm_share: 0.10           # the reliability margin, as a share of a rating
  min_maczt_share: 0.70     # the share of a rating that trade must get
  # min_ram_share: 0        # a floor on the remaining available margin
  # ptdf_threshold: 0.10    # an element less sensitive to trade does not limit it
  # lodf_threshold: 0.10    # an outage that shifts less onto an element is not paired with it
  # gsk: generation         # generation | capacity | flat | a file: node, weight
  # base_case: ntc          # ntc | nodal
  # ntc_share: 0.35         # of a border's ratings, where no NTC is given
  # ntc_method: thermal     # thermal | cnec
  # flow_based_regions:     # as in {Core: [XA, XB]}; by default each synchronous area is one
  # maczt_targets:          # a file: country, zone or element, and min_maczt_share

market:
  voll_eur_per_mwh: 10000   # the value of lost load
  # random_markup_eur_per_mwh: 1
  # seed: 0
  # commitment: full        # relaxed lets a unit be partly on: a quick look
  # max_gap: 0.001          # a solve stops this close to its proven bound
  # reference_price_eur_per_mwh:   # makes load elastic around this price

redispatch:                 # what redispatch costs on top of marginal cost
  upward_markup_share: 0.20
  downward_markup_share: 0.20
  markups:                  # exceptions, by technology, by country or by both
    - technology: Wind
      downward_markup_eur_per_mwh: 5
  # coordination: full      # full | country | zone | scopes, as in {west: [XA], east: [XB]}
  # cross_scope_markup_eur_per_mwh:   # lets scopes trade redispatch at this price

publication:
  large_csv: false          # true writes the huge tables as CSV too, not only as Parquet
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


def write_example(folder: Path) -> None:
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
