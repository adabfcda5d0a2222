"""A study's folder as the input tables of a review."""

import hashlib
from pathlib import Path

import polars as pl

from orchestration import catalogue
from orchestration.ingest.branch_files import read_topology_changes, with_phase_shifters
from orchestration.ingest.capacity import read_capacity_files
from orchestration.ingest.chain_checks import check_chain_settings
from orchestration.ingest.contingencies import every_branch, read_contingencies
from orchestration.ingest.horizon import cut_to_horizon, horizon_mtus
from orchestration.ingest.islands import check_islands
from orchestration.ingest.markups import check_markups
from orchestration.ingest.notes import Notes
from orchestration.ingest.pypsa_network import read_network
from orchestration.ingest.pypsa_network.files import network_paths, read_snapshots
from orchestration.ingest.pypsa_network.snapshots import hourly_mtus
from orchestration.ingest.redispatch_history import read_redispatch_history
from orchestration.ingest.samples import sample_tables
from orchestration.ingest.settings_table import settings_rows
from orchestration.ingest.study_settings import STUDY_FILE, Study, named_files, read_study_settings
from orchestration.ingest.text_files import note_encoding
from orchestration.ingest.units import apply_units
from orchestration.ingest.zones import read_zones, zone_tables

MAIN_SCENARIO = "main"


def read_study(folder: Path) -> dict[str, pl.DataFrame]:
    """Every table of `catalogue.REVIEW_INPUTS`. Unusable input raises `InputError`."""
    study = read_study_settings(folder)
    settings, notes = study.settings, Notes()
    note_encoding(study.path, study.encoding, notes)
    paths = {role: path for role, (_, path) in named_files(study).items()}
    min_voltage_kv = settings.network.min_voltage_kv

    zones, configurations = read_zones(paths["zones"], settings.status_quo, notes)
    tables = read_network(paths["grid"], min_voltage_kv, notes)
    tables |= cut_to_horizon(study, tables, notes)
    tables |= zone_tables(zones, configurations, tables["nodes"], notes)
    tables |= check_islands(paths["grid"], tables, notes)
    tables = apply_units(settings.units, paths, tables, settings.market.voll_eur_per_mwh, notes)
    check_chain_settings(study, tables, notes)
    check_markups(study, tables, notes)
    _note_if_unmonitored(tables["branches"], min_voltage_kv, notes)
    if "phase_shifters" in paths:
        tables["branches"] = with_phase_shifters(paths["phase_shifters"], tables["branches"], notes)
    if "topology_changes" in paths:
        tables["topology_changes"] = read_topology_changes(paths["topology_changes"], tables, notes)
    if "contingencies" in paths:
        outages = read_contingencies(paths["contingencies"], tables, min_voltage_kv, notes)
        tables["contingencies"] = outages
    elif settings.network.contingencies == "all":
        tables["contingencies"] = every_branch(tables["branches"], min_voltage_kv)
    if history := paths.get("redispatch_history"):
        tables["redispatch_history"] = read_redispatch_history(history, tables["nodes"], notes)
    tables |= sample_tables(tables, settings.sample, notes)
    tables |= read_capacity_files(study, paths, tables, notes)

    tables["climate_years"] = pl.DataFrame({"weight": [1.0]})
    tables["settings"] = _settings_table(study)
    tables["input_files"] = _files_table(study, {"zones": zones.sheet})
    tables["input_notes"] = notes.frame()
    year = tables["mtus"]["mtu_start_utc"][0].year
    return {name: _conformed(name, tables.get(name), year) for name in catalogue.REVIEW_INPUTS}


def study_outline(folder: Path) -> list[tuple[str, int, str]]:
    """The cases as (scenario, climate year, configuration), the status quo first."""
    study, notes = read_study_settings(folder), Notes()
    files = named_files(study)
    _, configurations = read_zones(files["zones"][1], study.settings.status_quo, notes)
    mtus = hourly_mtus(read_snapshots(files["grid"][1], notes), notes)
    year = horizon_mtus(study, mtus)[0].year
    return [(MAIN_SCENARIO, year, configuration) for configuration in configurations]


def study_files(folder: Path) -> list[Path]:
    """Every file that `read_study` reads."""
    return list(dict.fromkeys(path for _, _, path in _files(read_study_settings(folder))))


def _files(study: Study) -> list[tuple[str, str, Path]]:
    """Each file's role, its name as the settings give it, and its path."""
    files = [("settings", STUDY_FILE, study.path)]
    for role, (name, path) in named_files(study).items():
        if role == "grid" and path.is_dir():
            files += [
                (role, f"{name.rstrip('/')}/{file.name}", file) for file in network_paths(path)
            ]
        else:
            files.append((role, name, path))
    return files


def _files_table(study: Study, sheets: dict[str, str | None]) -> pl.DataFrame:
    rows = []
    for role, name, path in _files(study):
        with path.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()
        rows.append({"role": role, "file": name, "sheet": sheets.get(role), "sha256": digest})
    return pl.DataFrame(rows, infer_schema_length=None)


def _settings_table(study: Study) -> pl.DataFrame:
    is_unnamed = (pl.col("setting") == "name") & pl.col("setting_value").is_null()
    folder_name = pl.lit(study.path.parent.resolve().name)
    return settings_rows(study.settings).with_columns(
        setting_value=pl.when(is_unnamed).then(folder_name).otherwise("setting_value")
    )


def _note_if_unmonitored(branches: pl.DataFrame, min_voltage_kv: float, notes: Notes) -> None:
    highest_kv = max(branches["voltage_kv"], default=min_voltage_kv)
    if highest_kv < min_voltage_kv:
        message = (
            f"No branch is monitored, so none can be congested: the highest voltage is "
            f"{highest_kv:g} kV, and network.min_voltage_kv is {min_voltage_kv:g}."
        )
        notes.add("left_out", "Network limits", message)


def _conformed(name: str, frame: pl.DataFrame | None, climate_year: int) -> pl.DataFrame:
    if frame is None:
        return catalogue.empty(name)
    case = {"scenario": pl.lit(MAIN_SCENARIO), "climate_year": pl.lit(climate_year)}
    columns = catalogue.TABLES[name].columns
    keys = {column: value for column, value in case.items() if column in columns}
    return catalogue.conform(name, frame.with_columns(**keys))
