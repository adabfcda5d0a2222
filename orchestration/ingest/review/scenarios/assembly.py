"""One scenario's input tables, on the nodal or the zonal route."""

import polars as pl

from orchestration import catalogue
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.assessment.liquidity import read_liquidity
from orchestration.ingest.review.assessment.ownership import owners_in_service, read_ownership
from orchestration.ingest.review.capacity import read_capacity_files
from orchestration.ingest.review.capacity.estimated_margins import with_estimated_frms
from orchestration.ingest.review.chain_checks import check_chain_settings
from orchestration.ingest.review.grids.islands import check_islands
from orchestration.ingest.review.market_data import MarketData
from orchestration.ingest.review.scenarios.horizon import cut_to_horizon
from orchestration.ingest.review.scenarios.merging import Tables, merge_years, series_in_use
from orchestration.ingest.review.scenarios.samples import sample_tables
from orchestration.ingest.review.scenarios.scaling import scaled
from orchestration.ingest.review.scenarios.service import out_of_service, without
from orchestration.ingest.review.scenarios.settings import OVERRIDABLE
from orchestration.ingest.review.scenarios.sources import Sources
from orchestration.ingest.review.security.branch_files import (
    read_topology_changes,
    with_phase_shifters,
)
from orchestration.ingest.review.security.contingencies import every_branch, read_contingencies
from orchestration.ingest.review.security.markups import check_markups
from orchestration.ingest.review.security.redispatch_history import read_redispatch_history
from orchestration.ingest.review.units import apply_units
from orchestration.ingest.review.zonal import zonal_tables
from orchestration.ingest.wording import listing

FLEET_TABLES = ("generators", "commitments", "stores", "loads", "series")
_OF_GRID_UNITS = ("The network gives no marginal_cost", "The network gives no co2_emissions")
_SAMPLES = ("representative_days", "representative_weeks")
_EARLIER = ("nodes", "branches", "links", *FLEET_TABLES, "contingencies", *_SAMPLES)
_LAST = (*(name for name in OVERRIDABLE if name not in _EARLIER), "series")


def scenario_tables(scenario: str, sources: Sources, weights: dict[int, float]) -> Tables:
    """Every input table but those that record the reading."""
    data = sources.market_data(list(weights)) if sources.study.settings.is_zonal else None
    years = {}
    for year, weight in weights.items():
        tables = _year_tables(sources, data, year)
        tables["climate_years"] = pl.DataFrame({"weight": [weight]})
        years[year] = {
            name: conformed(name, tables.get(name), scenario, year)
            for name in catalogue.REVIEW_INPUTS
        }
    merged = merge_years(years, sources.study.path)
    frms = with_estimated_frms(sources.study, sources.paths, merged, sources.notes)
    return merged | {"frms": conformed("frms", frms, scenario)}


def conformed(name: str, frame: pl.DataFrame | None, scenario: str, year: int = 0) -> pl.DataFrame:
    """The frame as the catalogue declares it, with its scenario and climate year."""
    if frame is None:
        return catalogue.empty(name)
    case = {"scenario": pl.lit(scenario), "climate_year": pl.lit(year)}
    columns = catalogue.TABLES[name].columns
    keys = {column: value for column, value in case.items() if column in columns}
    return catalogue.conform(name, frame.with_columns(**keys))


def _year_tables(sources: Sources, data: MarketData | None, year: int) -> Tables:
    study, paths, notes = sources.study, sources.paths, sources.notes
    settings, grid_path = study.settings, sources.grid_path(year)
    notes.read("grid", grid_path)
    tables, out = _fleet(sources, data, year)
    tables |= check_islands(grid_path, tables, notes)
    for name in ("reserves", "demand_response"):
        if f"units.{name}" in paths and len(tables.get(name, ())):
            message = f"units.{name} replaces all that the market data gives of it."
            notes.add("ignored", f"The market data's {name.replace('_', ' ')}", message)
    tables = apply_units(settings.units, paths, tables, settings.market.voll_eur_per_mwh, notes)
    check_chain_settings(study, tables, notes)
    check_markups(study, tables, notes)
    tables = _with_network_files(sources, tables, year)
    tables = sources.overridden(tables, _LAST, year)
    if ownership := paths.get("ownership"):
        tables["unit_owners"] = read_ownership(ownership, tables, notes)
    if liquidity := paths.get("liquidity"):
        tables["liquidity_studies"] = read_liquidity(liquidity, tables["configurations"], notes)

    # Only now, so that the other files may name what one scenario takes out.
    if out.height:
        tables = without(out, tables)
        tables |= check_islands(grid_path, tables, notes)
    tables = scaled(study, tables, notes)
    if ownership:
        tables["unit_owners"] = owners_in_service(tables, notes)
    tables["series"] = _used_series(sources, tables)
    tables |= sample_tables(tables, settings.sample, notes)
    return sources.overridden(tables, _SAMPLES, year)


def _fleet(sources: Sources, data: MarketData | None, year: int) -> tuple[Tables, pl.DataFrame]:
    """The grid with its units and loads over the horizon, and what is out of service."""
    study, notes, dates = sources.study, sources.notes, sources.paths.get("commissioning")
    tables = sources.grid(year)
    cut = cut_to_horizon(study, tables, notes)
    if data is None:
        tables = sources.overridden(tables | cut, FLEET_TABLES, year)
        return tables, out_of_service(study, dates, tables, notes)
    out = out_of_service(study, dates, tables, notes)
    is_unit = pl.col("kind").is_in(["generator", "storage"])
    keys = without(out.filter(is_unit), tables) | {"mtus": (tables | cut)["mtus"]}
    plants = sources.paths.get("fleet.plants")
    # The grid's own generators are only keys here, so what they lack is of no account.
    notes.rows = [row for row in notes.rows if not row[2].startswith(_OF_GRID_UNITS)]
    tables = keys | zonal_tables(keys, data, year, study.settings.fleet, notes, plants)
    return sources.overridden(tables, FLEET_TABLES, year), out.filter(~is_unit)


def _with_network_files(sources: Sources, tables: Tables, year: int) -> Tables:
    study, paths, notes = sources.study, sources.paths, sources.notes
    min_voltage_kv = study.settings.network.min_voltage_kv
    _note_if_unmonitored(tables["branches"], min_voltage_kv, notes)
    if "phase_shifters" in paths:
        tables["branches"] = with_phase_shifters(paths["phase_shifters"], tables["branches"], notes)
    if "topology_changes" in paths:
        tables["topology_changes"] = read_topology_changes(paths["topology_changes"], tables, notes)
    if "contingencies" in paths:
        outages = read_contingencies(paths["contingencies"], tables, min_voltage_kv, notes)
        tables["contingencies"] = outages
    elif study.settings.network.contingencies == "all":
        tables["contingencies"] = every_branch(tables["branches"], min_voltage_kv)
    tables = sources.overridden(tables, ("contingencies",), year)
    if history := paths.get("redispatch_history"):
        tables["redispatch_history"] = read_redispatch_history(history, tables["nodes"], notes)
    capacity = read_capacity_files(study, paths, tables, notes)
    if "ntcs" in capacity and "ntcs" in tables:
        capacity["ntcs"] = _joined_ntcs(tables["ntcs"], capacity["ntcs"], notes)
    return tables | capacity


def _joined_ntcs(market: pl.DataFrame, own: pl.DataFrame, notes: Notes) -> pl.DataFrame:
    market, own = (conformed("ntcs", rows, "") for rows in (market, own))
    border = ["from_zone", "to_zone", "border_kind"]
    for_all = own.filter(pl.col("configuration").is_null())
    kept = market.join(for_all, border, "anti", nulls_equal=True, maintain_order="left").join(
        own, ["configuration", *border], "anti", nulls_equal=True, maintain_order="left"
    )
    if kept.height < market.height:
        message = "Where capacity.ntcs names a direction of a border, it alone counts there."
        notes.add("ignored", "The market data's NTCs", message)
    return pl.concat([kept, own]).drop("scenario")


def _used_series(sources: Sources, tables: Tables) -> pl.DataFrame:
    used = series_in_use(tables)
    for table in sources.given.get("series", []):
        if unused := sorted(set(table.text("series").unique()) - set(used)):
            message = f"No row refers to these series of {table.path.name}: {listing(unused)}."
            sources.notes.add("ignored", "Unused series", message)
    return tables["series"].filter(pl.col("series").is_in(used))


def _note_if_unmonitored(branches: pl.DataFrame, min_voltage_kv: float, notes: Notes) -> None:
    highest_kv = max(branches["voltage_kv"], default=min_voltage_kv)
    if highest_kv < min_voltage_kv:
        message = (
            f"No branch is monitored, so none can be congested: the highest voltage is "
            f"{highest_kv:g} kV, and network.min_voltage_kv is {min_voltage_kv:g}."
        )
        notes.add("left_out", "Network limits", message)
