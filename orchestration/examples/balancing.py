"""An invented platform: cheap hydro reserves in the north, dear ones in the south.

The zones bear Nordic names, but no price, capacity, demand or bid is real.
"""

from datetime import date, datetime, time, timedelta
from pathlib import Path

import numpy as np
import polars as pl

from orchestration.examples.writing import write_new_files

FIRST_PRICE_DAY = date(2025, 1, 1)
FIRST_DAY = date(2025, 2, 8)
LAST_DAY = date(2025, 2, 14)
_SCARCE_HOUR = datetime(2025, 2, 12, 17)
_CURTAILED_HOURS = [datetime(2025, 2, 10, hour) for hour in (1, 2, 3)]

PLATFORM = f"""\
# An invented platform: the zones are Nordic, but no price, capacity, demand or bid is real.
# A setting behind a # shows its default, or an example. Paths are relative to this file.
#
# In this folder, run:
#   crosszone check .
#   crosszone allocate . --day {FIRST_DAY} --to {LAST_DAY}
#   crosszone validate . --day {FIRST_PRICE_DAY + timedelta(days=1)} --to {LAST_DAY}
# Then open output/report/index.html. DK2 is short of bids on {_SCARCE_HOUR:%Y-%m-%d at %H:%M}, and
# SE3 to SE4 is curtailed in the night of {_CURTAILED_HOURS[0]:%Y-%m-%d}.

name: Invented example, five Nordic zones
rules: nordic
start: {FIRST_PRICE_DAY + timedelta(days=1)}   # the first delivery day; mark-ups begin here
borders: [[SE2, SE3], [NO1, SE3], [SE3, SE4], [SE4, DK2]]

# Each input is a file, a folder or a list of them. Only prices are required.
prices: prices/
capacities: capacities.csv
demand: demand.csv
bids: bids/
used_capacity: used_capacity.csv
curtailments: curtailments.csv
factors: factors.csv

limits:
  default_share: 0.10         # of a border's capacity
  scarcity_share: 0.20        # the most, where demand cannot be met otherwise
  # borders: [{{border: [SE3, SE4], share: 0.12}}]

# procurement_limits: [{{zones: [SE4, DK2], direction: up, min_mw: 50}}]
# congestion_income: [{{border: [SE4, DK2], first_zone_share: 0.5}}]

schedule:                     # CET/CEST
  allocation: "07:45"
  validation: "14:00"
"""

_CAPACITY_MW = {
    ("SE2", "SE3"): 3000,
    ("NO1", "SE3"): 1200,
    ("SE3", "SE4"): 2000,
    ("SE4", "DK2"): 600,
}
# Each zone's demand for aFRR in MW, and the price of its cheapest bid.
_ZONES = {"SE2": (40, 3), "NO1": (50, 5), "SE3": (90, 9), "SE4": (60, 16), "DK2": (80, 24)}
# Each reserve's demand and prices, as multiples of those.
_RESERVES = {("aFRR", "up"): (1.0, 1.0), ("aFRR", "down"): (0.8, 0.7), ("mFRR", "up"): (1.5, 0.5)}

Row = dict[str, object]


def write_example(folder: Path) -> None:
    """Write the platform into a folder. No file that is there already is replaced."""
    random = np.random.default_rng(2025)
    prices, factors = _prices_and_wind(random)
    days = [FIRST_DAY + timedelta(days=n) for n in range((LAST_DAY - FIRST_DAY).days + 1)]
    hours = hours_of(FIRST_DAY, LAST_DAY)
    tables = {
        "prices/day_ahead.csv": prices,
        "factors.csv": factors,
        "capacities.csv": _capacities(hours),
        "demand.csv": _demand(hours),
        "used_capacity.csv": _used_capacity(hours_of(FIRST_DAY, FIRST_DAY)),
        "curtailments.csv": _curtailments(),
        **{f"bids/{day}.csv": _plain_bids(day, random) + _special_bids(day) for day in days},
    }
    texts = {
        name: csv_text(pl.DataFrame(rows, infer_schema_length=None))
        for name, rows in tables.items()
    }
    write_new_files(folder, {"platform.yaml": PLATFORM, **texts})


def csv_text(rows: pl.DataFrame) -> str:
    # Every example lies in winter time.
    return rows.write_csv(datetime_format="%Y-%m-%dT%H:%M+01:00")


def hours_of(first: date, last: date) -> list[datetime]:
    midnight = datetime.combine(first, time())
    return [midnight + timedelta(hours=n) for n in range(((last - first).days + 1) * 24)]


def _prices_and_wind(random: np.random.Generator) -> tuple[list[Row], list[Row]]:
    """Borders congest southwards in the peaks of working days, the more so with little wind."""
    prices: list[Row] = []
    factors: list[Row] = []
    wind = 0.5
    for hour in hours_of(FIRST_PRICE_DAY, LAST_DAY):
        wind = float(np.clip(0.97 * wind + 0.015 + random.normal(0, 0.06), 0, 1))
        peak = max(np.exp(-(((hour.hour - centre) / 3) ** 2)) for centre in (8, 18))
        stress = peak * (1.0 if hour.weekday() < 5 else 0.4) + 0.8 * (0.5 - wind)
        steps = np.maximum(0, [22, 14, 18] * (stress - 0.3 + random.normal(0, 0.1, 3)))
        north = 28 + 12 * peak + random.normal(0, 2)
        by_zone = dict(
            zip(("SE2", "SE3", "SE4", "DK2"), north + np.cumsum([0, *steps]), strict=True)
        )
        by_zone["NO1"] = min(by_zone["SE3"], 44 + random.normal(0, 2))
        prices += [
            {"mtu_start": hour, "zone": zone, "price_eur_per_mwh": round(float(price), 2)}
            for zone, price in by_zone.items()
        ]
        factor = {"forecast_factor": "wind_mw", "factor_value": round(1500 * wind)}
        factors.append({"mtu_start": hour, "zone": "DK2", **factor})
    return prices, factors


def _capacities(hours: list[datetime]) -> list[Row]:
    return [
        {"mtu_start": hour, "from_zone": from_zone, "to_zone": to_zone, "capacity_mw": capacity_mw}
        for hour in hours
        for border, capacity_mw in _CAPACITY_MW.items()
        for from_zone, to_zone in (border, border[::-1])
    ]


def _demand(hours: list[datetime]) -> list[Row]:
    return [
        {"mtu_start": hour, "zone": zone, "product": product, "direction": direction}
        | {"demand_mw": round(demand_mw * multiple)}
        for hour in hours
        for zone, (demand_mw, _) in _ZONES.items()
        for (product, direction), (multiple, _) in _RESERVES.items()
    ]


def bid_row(
    name: str, start: datetime, reserve: str, volume_mw: float, price: float, **more: object
) -> Row:
    zone, product, direction = reserve.split()
    return {
        "bid": name,
        "mtu_start": start,
        "zone": zone,
        "product": product,
        "direction": direction,
        "volume_mw": round(volume_mw),
        "price_eur_per_mw_h": round(price, 2),
        **more,
    }


def _plain_bids(day: date, random: np.random.Generator) -> list[Row]:
    """Three divisible steps for each zone and reserve, which together cover its demand."""
    bids = []
    for hour in hours_of(day, day):
        for zone, (demand_mw, price) in _ZONES.items():
            depth = {"SE2": 3.0, "NO1": 1.5}.get(zone, 0.6)
            for (product, direction), (volume, dearness) in _RESERVES.items():
                is_scarce = (hour, zone, direction) == (_SCARCE_HOUR, "DK2", "up")
                for step in range(1, 2 if is_scarce else 4):
                    reserve = f"{zone} {product} {direction}"
                    asked = price * dearness * (0.6 + 0.4 * step) * random.uniform(0.9, 1.1)
                    name = f"{reserve} {step}".replace(" ", "-")
                    bids.append(bid_row(name, hour, reserve, demand_mw * volume * depth, asked))
    return bids


def _special_bids(day: date) -> list[Row]:
    """A block, and in the morning peak indivisible, exclusive, linked and child bids."""
    six, ten = (datetime.combine(day, time(hour)) for hour in (6, 10))
    bids = [bid_row("chp-block", six, "SE3 aFRR up", 30, 5.5, min_volume_mw=30, mtu_end=ten)]
    for hour in hours_of(day, day)[7:10]:
        bids += [
            bid_row("gas-turbine", hour, "DK2 mFRR up", 45, 7, min_volume_mw=45),
            bid_row("battery-afrr", hour, "SE4 aFRR up", 20, 6, exclusive_group="battery"),
            bid_row("battery-mfrr", hour, "SE4 mFRR up", 25, 3, exclusive_group="battery"),
            bid_row("hydro-up", hour, "NO1 aFRR up", 20, 3, linked_group="hydro"),
            bid_row("hydro-down", hour, "NO1 aFRR down", 20, 2.5, linked_group="hydro"),
            bid_row("boiler", hour, "DK2 aFRR down", 15, 6, min_volume_mw=5),
            bid_row("boiler-extra", hour, "DK2 aFRR down", 10, 2, parent_bid="boiler"),
        ]
    return bids


def _used_capacity(hours: list[datetime]) -> list[Row]:
    way = {"from_zone": "SE2", "to_zone": "SE3", "product": "aFRR", "direction": "up"}
    return [{"mtu_start": hour, **way, "used_mw": 10 + 5 * hour.hour} for hour in hours[:5]]


def _curtailments() -> list[Row]:
    way = {"from_zone": "SE3", "to_zone": "SE4"}
    return [
        {"mtu_start": hour, **way, "curtailed_capacity_mw": 50, "requested_by": "Invented TSO"}
        for hour in _CURTAILED_HOURS
    ]
