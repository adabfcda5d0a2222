"""From the market tables and a grid to the catalogue's tables of one climate year."""

from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path

import polars as pl

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.market_data.schemas import MarketData
from orchestration.ingest.review.zonal.context import Context, Fleet, Row, frame_of, require_known
from orchestration.ingest.review.zonal.demand import load_rows, reserve_rows, response_rows
from orchestration.ingest.review.zonal.keys import Keys, family_of_fleet, read_keys
from orchestration.ingest.review.zonal.market_nodes import fleets_of, outside_nodes, placed_nodes
from orchestration.ingest.review.zonal.ntcs import ntc_rows
from orchestration.ingest.review.zonal.outside import outside_tables
from orchestration.ingest.review.zonal.plants import thermal_units
from orchestration.ingest.review.zonal.profiles import Profiles
from orchestration.ingest.review.zonal.renewables import renewable_rows, store_rows
from orchestration.ingest.review.zonal.settings import FleetSettings
from orchestration.ingest.review.zonal.thermal import thermal_rows, with_must_run

_REPLACED = ("generators", "commitments", "stores", "loads", "demand_response", "reserves", "ntcs")


def zonal_tables(
    grid_tables: Mapping[str, pl.DataFrame],
    market_data: MarketData,
    climate_year: int,
    settings: FleetSettings,
    notes: Notes,
    plants: Path | None = None,
) -> dict[str, pl.DataFrame]:
    """The grid's tables, with the market data's fleet and load in place of its own.

    `grid_tables` has been through `zone_tables`. Its `mtus` are the study's: `zonal_mtus`, cut to
    the horizon. Its `series` are the grid's own, uncut. `plants` is the path of `settings.plants`.
    Of the result, only `series` depends on the climate year. It has `reserves` and `ntcs` too.
    """
    profiles = Profiles(grid_tables["mtus"]["mtu_start_utc"], grid_tables["series"])
    context = Context(market_data, settings, climate_year, profiles)
    grid = {**grid_tables, "nodes": placed_nodes(grid_tables, context)}
    inside = set(grid["nodes"]["market_node"])
    outside = outside_nodes(inside, context)
    keys = read_keys(grid, outside, plants, context, notes)
    fleets = fleets_of(inside | set(outside), context)
    sized = {*market_data.technologies["technology"], *map(family_of_fleet, fleets)}
    require_known("unit_size_mw", settings.unit_size_mw, sized, "a technology")

    rows: dict[str, list[Row]] = defaultdict(list, ntcs=ntc_rows(grid, context))
    for name in sorted(inside | set(outside)):
        own = [fleet for fleet in fleets if fleet.market_node == name]
        units = _units(own, keys, context)
        loads = grid["loads"].join(grid["nodes"].filter(market_node=name), "node", "semi")
        response_mw = sum(fleet.capacity_mw for fleet in own if fleet.kind == "demand_response")
        units["loads"] = load_rows(name, loads, keys, context)
        units["demand_response"] = response_rows(name, response_mw, keys, context)
        has_holder = bool(units["commitments"] or units["stores"])
        units["reserves"] = reserve_rows(name, has_holder, context)
        for table, added in units.items():
            rows[table] += added
        _note_unused(name, own, keys, context)

    tables = grid | outside_tables(grid, outside, context)
    tables |= {name: frame_of(name, rows[name]) for name in _REPLACED}
    context.write_notes(notes)
    return tables | {"series": profiles.frame(tables.values())}


def _units(fleets: list[Fleet], keys: Keys, context: Context) -> dict[str, list[Row]]:
    """The generators, commitments and stores of one market node."""
    rows: dict[str, list[Row]] = defaultdict(list)
    thermal = defaultdict(list)
    for fleet in fleets:
        if fleet.kind == "thermal":
            thermal[family_of_fleet(fleet)].append(fleet)
        elif fleet.kind == "storage":
            rows["stores"] += store_rows(fleet, keys, context)
        elif fleet.kind != "demand_response":
            generators = renewable_rows(fleet, keys, context)
            is_firm = _can_be_must_run(fleet)
            rows["generators"] += (
                with_must_run(fleet, generators, context) if is_firm else generators
            )
    for family in thermal.values():
        for fleet, units in thermal_units(family, keys, context).items():
            generators, commitments = thermal_rows(fleet, units, context)
            rows["generators"] += with_must_run(fleet, generators, context)
            rows["commitments"] += commitments
    return rows


def _can_be_must_run(fleet: Fleet) -> bool:
    return fleet.kind == "thermal" or (fleet.kind == "renewable" and not fleet.profile)


def _note_unused(market_node: str, fleets: list[Fleet], keys: Keys, context: Context) -> None:
    """Record what the files and the grid give that no unit has taken."""
    for table, column, takers in (
        ("must_run", "must_run_mw", filter(_can_be_must_run, fleets)),
        ("derating", "derated_mw", (fleet for fleet in fleets if fleet.kind == "thermal")),
        ("inflows", "inflow_mwh", fleets),
    ):
        given = context.rows(table, market_node=market_node).filter(pl.col(column) > 0)
        for technology in set(given["technology"]) - {fleet.technology for fleet in takers}:
            statement = f"No capacity takes these rows of the market table '{table}'"
            context.remark("ignored", "Market data", statement, f"{market_node} {technology}")
    families = {"load", "unknown", *map(family_of_fleet, fleets)}
    for site in keys.sites.get(market_node, []):
        if site.family not in families:
            statement = "The market data has no such capacity, so the known plants are not used"
            context.remark("left_out", "Plants", statement, f"{market_node} {site.family}")
