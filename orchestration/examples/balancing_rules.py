"""An invented platform for each rule set but the Nordic. Only the zones' names are real."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from pathlib import Path

import numpy as np
import polars as pl

from orchestration.errors import InputError
from orchestration.examples.balancing import Row, bid_row, csv_text, hours_of
from orchestration.examples.balancing_markets import (
    Market,
    Zone,
    clearing_prices,
    network,
    order_books,
)
from orchestration.examples.writing import write_new_files
from orchestration.ingest.wording import did_you_mean, listing

FIRST_DAY = date(2025, 2, 10)
LAST_DAY = date(2025, 2, 12)
# The demand for each direction of aFRR, and its prices, as multiples of the zone's.
_DIRECTIONS = {"up": (1.0, 1.0), "down": (0.8, 0.7)}


@dataclass(frozen=True)
class Example:
    market: Market
    settings: str
    reference_days: int = 4
    """How many days of inputs come before the first delivery day."""


_ALPS = Market(
    {
        "FR": Zone(9000, 88, 180, 6),
        "AT": Zone(4000, 100, 100, 9),
        "IT-NORD": Zone(9000, 112, 220, 26),
    },
    {("FR", "IT-NORD"): 1200, ("AT", "IT-NORD"): 400},
)
_IONIAN = Market(
    {"IT-SUD": Zone(4000, 100, 90, 8), "GR": Zone(5000, 108, 120, 28)}, {("IT-SUD", "GR"): 500}
)
_WEST = {
    "FR": Zone(9000, 80, 180, 6),
    "BE": Zone(4000, 104, 120, 26),
    "DE-LU": Zone(10000, 94, 240, 13),
}
_WEST_MW = {("FR", "BE"): 700.0, ("BE", "DE-LU"): 600.0, ("FR", "DE-LU"): 900.0}

_ITALY_NORTH = """\
italy_north:
  yearly_capacities:          # the limit is a share of last year's capacity
    - {border: [FR, IT-NORD], year: 2024, max_mw: 1300}
    - {border: [AT, IT-NORD], year: 2024, max_mw: 450}
  # limit_share: 0.10
  # threshold_eur_per_mwh: 0
  # energy_factors: {IT-NORD: 1.05}
"""
_GREECE_ITALY = f"""\
greece_italy:
  first_contract_day: {FIRST_DAY}
  contract_days: {(LAST_DAY - FIRST_DAY).days + 1}
  yearly_capacities:          # the limit is a share of last year's capacity
    - {{border: [IT-SUD, GR], year: 2024, max_mw: 500}}
  # lead_days: 8
  # exempt_dc_borders: [[IT-SUD, GR]]
"""
_HARMONISED = """\
limits:
  default_share: 0.10
# harmonised:
#   lfc_blocks: [[BE, DE-LU]] # no limit applies within a block
"""
_CO_OPTIMISED = """\
co_optimised:
  steps: 1                    # with 2, energy clears afterwards on what balancing leaves
"""

EXAMPLES = {
    "italy_north": Example(_ALPS, _ITALY_NORTH),
    "italy_north_inverted": Example(_ALPS, _ITALY_NORTH),
    "greece_italy": Example(_IONIAN, _GREECE_ITALY, reference_days=14),
    "harmonised": Example(Market(_WEST, _WEST_MW, is_flow_based=True), _HARMONISED),
    "co_optimised": Example(Market(_WEST, _WEST_MW), _CO_OPTIMISED),
}


def write_example(folder: Path, rules: str) -> None:
    """Write the rule set's platform into a folder. No file that is there already is replaced."""
    if rules not in EXAMPLES:
        names = ["nordic", *EXAMPLES]
        cure = f"{did_you_mean(rules, names)}Use {listing(names, None)}."
        raise InputError(f"'{rules}' is not a rule set. {cure}")
    example, random = EXAMPLES[rules], np.random.default_rng(2025)
    market = example.market
    hours = hours_of(FIRST_DAY - timedelta(days=example.reference_days), LAST_DAY)
    orders = order_books(market, hours, random)
    bids = _bids(market, hours, random)
    if rules == "co_optimised":
        orders, linked = _with_links(orders)
        bids += linked
    tables = {
        "prices": clearing_prices(market, orders),
        "flow_based" if market.is_flow_based else "capacities": network(market, hours),
        "order_books": orders,
        "demand": _demand(market, hours),
        "bids": pl.DataFrame(bids, infer_schema_length=None),
    }
    borders = ", ".join(f"[{first}, {second}]" for first, second in market.capacities_mw)
    files = "".join(f"{role}: {role}.csv\n" for role in tables)
    platform = f"""\
# An invented platform: the zones' names are real, but no price, capacity, order or bid is.
# A setting behind a # shows its default, or an example. Paths are relative to this file.
#
# In this folder, run:
#   crosszone check .
#   crosszone allocate . --day {FIRST_DAY} --to {LAST_DAY}
# Then open output/report/index.html. The files' earlier days are there as reference days.

name: Invented example, {rules} rules
rules: {rules}
start: {FIRST_DAY}
borders: [{borders}]

{files}
# pricing: pay_as_cleared     # or pay_as_bid
{example.settings}"""
    texts = {f"{role}.csv": csv_text(rows) for role, rows in tables.items()}
    write_new_files(folder, {"platform.yaml": platform, **texts})


def _demand(market: Market, hours: list[datetime]) -> pl.DataFrame:
    return pl.DataFrame(
        {"mtu_start": hour, "zone": name, "product": "aFRR", "direction": direction}
        | {"demand_mw": round(zone.reserve_mw * multiple)}
        for hour in hours
        for name, zone in market.zones.items()
        for direction, (multiple, _) in _DIRECTIONS.items()
    )


def _bids(market: Market, hours: list[datetime], random: np.random.Generator) -> list[Row]:
    """Three divisible steps for each zone and direction, which cover twice its demand."""
    return [
        bid_row(
            f"{name}-{direction}-{step}",
            hour,
            f"{name} aFRR {direction}",
            0.7 * volume * zone.reserve_mw,
            zone.reserve_eur_per_mw_h * dearness * (0.6 + 0.3 * step) * random.uniform(0.9, 1.1),
        )
        for hour in hours
        for name, zone in market.zones.items()
        for direction, (volume, dearness) in _DIRECTIONS.items()
        for step in (1, 2, 3)
    ]


def _with_links(orders: pl.DataFrame) -> tuple[pl.DataFrame, list[Row]]:
    """In the evening peak, one step of supply either sells energy or stands by as reserve."""
    is_linked = (pl.col("order_id") == "BE-12") & pl.col("mtu_start").dt.hour().is_in([17, 18])
    bids = [
        bid_row("gas-turbine", hour, "BE aFRR up", 80, 4, exclusive_group="gas-turbine")
        for hour in orders.filter(is_linked)["mtu_start"]
    ]
    return orders.with_columns(exclusive_group=pl.when(is_linked).then(pl.lit("gas-turbine"))), bids
