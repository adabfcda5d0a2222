"""The study's own tables of units, demand response and reserves, laid over the grid's."""

from collections.abc import Mapping
from pathlib import Path

import polars as pl

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.units.demand_response import read_demand_response
from orchestration.ingest.review.units.hourly import Hourly
from orchestration.ingest.review.units.parameters import apply_parameters
from orchestration.ingest.review.units.periods import apply_maintenance, apply_must_run
from orchestration.ingest.review.units.reserves import read_reserves, resolve_holders
from orchestration.ingest.review.units.settings import UnitSettings
from orchestration.ingest.review.units.small_units import simplify_small_units


def apply_units(
    settings: UnitSettings,
    paths: Mapping[str, Path],
    grid: Mapping[str, pl.DataFrame],
    voll_eur_per_mwh: float,
    notes: Notes,
) -> dict[str, pl.DataFrame]:
    """The grid's tables after the `units` section. `paths` has its files, as `units.<key>`."""
    tables = dict(grid)
    hourly = Hourly(tables["mtus"]["mtu_start_utc"], tables["series"])
    if path := paths.get("units.parameters"):
        tables |= apply_parameters(path, tables, settings.co2_price_eur_per_t, notes)
    if path := paths.get("units.maintenance"):
        tables |= apply_maintenance(path, tables, hourly, notes)
    if path := paths.get("units.must_run"):
        tables |= apply_must_run(path, tables, hourly, notes)
    if path := paths.get("units.demand_response"):
        by_hour = paths.get("units.demand_response_hourly")
        response = read_demand_response(path, by_hour, tables, hourly, voll_eur_per_mwh, notes)
        tables["demand_response"] = response
    tables |= resolve_holders(tables, "units.reserves" in paths, notes)
    if path := paths.get("units.reserves"):
        tables["reserves"] = read_reserves(path, tables, hourly, notes)
    if settings.simplify_below_mw is not None:
        tables |= simplify_small_units(settings, tables, hourly, notes)
    return tables | {"series": hourly.frame(tables)}
