"""The market tables: what a scenario says of each market node in one target year.

A null is a value that no file gave. Power is never negative, pumping included. A series is one list
of 8,760 hours in UTC, from 1 January 00:00 and without 29 February.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields

import polars as pl

HOURS = 8760
KINDS = ("thermal", "renewable", "run_of_river", "storage", "demand_response", "electrolyser")
SERIES = pl.List(pl.Float64)
_NOT_NUMBERS: dict[str, pl.DataType] = {
    **dict.fromkeys(("market_node", "from_market_node", "to_market_node"), pl.String()),
    **dict.fromkeys(("technology", "kind", "fuel", "thermal_type", "profile"), pl.String()),
    **dict.fromkeys(("band", "reserve", "country"), pl.String()),
    **dict.fromkeys(("climate_year", "month", "week"), pl.Int32()),
    **dict.fromkeys(("hourly_mw", "hourly_share"), SERIES),
}


@dataclass(frozen=True)
class Layout:
    """A table has one row per value of its keys."""

    keys: tuple[str, ...]
    values: tuple[str, ...]

    @property
    def schema(self) -> Mapping[str, pl.DataType]:
        return {name: _NOT_NUMBERS.get(name, pl.Float64()) for name in (*self.keys, *self.values)}

    def empty(self) -> pl.DataFrame:
        return pl.DataFrame(schema=self.schema)


_UNITS = ("market_node", "technology")
_LINK = ("from_market_node", "to_market_node")
LAYOUTS = {
    "technologies": Layout(("technology",), ("kind", "fuel", "thermal_type", "profile")),
    "market_nodes": Layout(("market_node",), ()),
    "capacities": Layout(_UNITS, ("capacity_mw", "charge_mw", "storage_mwh", "unit_count")),
    "characteristics": Layout(
        _UNITS,
        (
            *("efficiency_share", "marginal_cost_eur_per_mwh", "co2_t_per_mwh"),
            *("forced_outage_share", "min_stable_share"),
            *("ramp_up_share_per_h", "ramp_down_share_per_h"),
        ),
    ),
    "thermal_types": Layout(
        ("thermal_type",),
        (
            *("efficiency_share", "fuel_co2_kg_per_gj", "variable_om_eur_per_mwh"),
            *("min_up_hours", "min_down_hours", "start_fuel_gj_per_mw", "start_cost_eur_per_mw"),
            *("forced_outage_share", "repair_hours", "planned_outage_days", "min_stable_share"),
            *("ramp_up_share_per_h", "ramp_down_share_per_h"),
        ),
    ),
    "must_run": Layout((*_UNITS, "month"), ("must_run_mw",)),
    "derating": Layout(_UNITS, ("derated_mw",)),
    "demand_response": Layout(
        ("market_node", "band"),
        ("capacity_mw", "activation_price_eur_per_mwh", "max_hours_per_day"),
    ),
    "reserves": Layout(("market_node", "reserve"), ("reserve_mw",)),
    "fuel_prices": Layout(("fuel", "country"), ("price_eur_per_gj",)),
    "co2_price": Layout((), ("price_eur_per_t",)),
    "ntcs": Layout(_LINK, ("ntc_mw",)),
    "inflows": Layout((*_UNITS, "climate_year", "week"), ("inflow_mwh",)),
    "demand": Layout(("market_node", "climate_year"), ("hourly_mw",)),
    "capacity_factors": Layout(("market_node", "profile", "climate_year"), ("hourly_share",)),
    "hourly_ntcs": Layout(_LINK, ("hourly_mw",)),
    "hourly_availability": Layout(_UNITS, ("hourly_mw",)),
    "hourly_demand_response": Layout(("market_node", "band"), ("hourly_mw",)),
}


@dataclass(frozen=True)
class MarketData:
    """The market tables, each with the columns of `LAYOUTS`. One that no file gave is empty."""

    technologies: pl.DataFrame = field(default_factory=LAYOUTS["technologies"].empty)
    """Every known technology, as technologies.csv and the user's map give it. `kind` is one of
    `KINDS`, `fuel` points into `fuel_prices`, `thermal_type` into `thermal_types`, and `profile`
    into `capacity_factors`."""
    market_nodes: pl.DataFrame = field(default_factory=LAYOUTS["market_nodes"].empty)
    """A list of nodes, against which the other tables are compared."""
    capacities: pl.DataFrame = field(default_factory=LAYOUTS["capacities"].empty)
    """`capacity_mw` is output. `charge_mw` is pumping, charging, or an electrolyser's intake.
    The technology `demand_response` is the total of the table of that name: count one of them."""
    characteristics: pl.DataFrame = field(default_factory=LAYOUTS["characteristics"].empty)
    """A node's own values, which outrank `thermal_types`. A store's efficiency is round-trip."""
    thermal_types: pl.DataFrame = field(default_factory=LAYOUTS["thermal_types"].empty)
    """The common characteristics. Starts are warm starts, and a ramp may exceed 1."""
    must_run: pl.DataFrame = field(default_factory=LAYOUTS["must_run"].empty)
    """The least output of the technology, with a row for each month from 1 to 12."""
    derating: pl.DataFrame = field(default_factory=LAYOUTS["derating"].empty)
    """The MW of the capacity that are unavailable on average."""
    demand_response: pl.DataFrame = field(default_factory=LAYOUTS["demand_response"].empty)
    reserves: pl.DataFrame = field(default_factory=LAYOUTS["reserves"].empty)
    """`reserve` is FCR, FRR or RR."""
    fuel_prices: pl.DataFrame = field(default_factory=LAYOUTS["fuel_prices"].empty)
    """`country` is a market node's first two letters, or null for all other countries."""
    co2_price: pl.DataFrame = field(default_factory=LAYOUTS["co2_price"].empty)
    """At most one row."""
    ntcs: pl.DataFrame = field(default_factory=LAYOUTS["ntcs"].empty)
    """One row for each direction."""
    inflows: pl.DataFrame = field(default_factory=LAYOUTS["inflows"].empty)
    """Energy in seven days, for weeks 1 to 53 from 1 January; week 53 too is a full week."""
    demand: pl.DataFrame = field(default_factory=LAYOUTS["demand"].empty)
    capacity_factors: pl.DataFrame = field(default_factory=LAYOUTS["capacity_factors"].empty)
    hourly_ntcs: pl.DataFrame = field(default_factory=LAYOUTS["hourly_ntcs"].empty)
    """They outrank `ntcs`."""
    hourly_availability: pl.DataFrame = field(default_factory=LAYOUTS["hourly_availability"].empty)
    """The most that a technology can give, in every climate year."""
    hourly_demand_response: pl.DataFrame = field(
        default_factory=LAYOUTS["hourly_demand_response"].empty
    )

    @property
    def co2_price_eur_per_t(self) -> float | None:
        return self.co2_price.item() if self.co2_price.height else None

    def tables(self) -> dict[str, pl.DataFrame]:
        return {table.name: getattr(self, table.name) for table in fields(self)}
