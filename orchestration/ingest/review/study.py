"""A study's folder as the input tables of a review."""

from pathlib import Path

import polars as pl

from orchestration import catalogue
from orchestration.ingest.files.text import note_encoding
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.assessment.adequacy import check_adequacy
from orchestration.ingest.review.assessment.grid_scope import check_grid_scope
from orchestration.ingest.review.assessment.tables import assessment_tables
from orchestration.ingest.review.scenarios.assembly import conformed, scenario_tables
from orchestration.ingest.review.scenarios.climate import require_years, scenarios
from orchestration.ingest.review.scenarios.horizon import horizon_mtus
from orchestration.ingest.review.scenarios.provenance import (
    File,
    files_read,
    files_table,
    settings_table,
)
from orchestration.ingest.review.scenarios.sensitivities import naming
from orchestration.ingest.review.study_settings import read_study_settings
from orchestration.ingest.review.zones.sources import zone_configurations


def read_study(folder: Path, cache: Path | None = None) -> dict[str, pl.DataFrame]:
    """Every table of `catalogue.REVIEW_INPUTS`. Unusable input raises `InputError`."""
    study = read_study_settings(folder)
    parts, files = [], list[File]()
    for scenario, sources, weights in scenarios(study, cache):
        note_encoding(study.path, study.encoding, sources.notes)
        with naming(scenario):
            require_years(sources, list(weights))
            tables = scenario_tables(scenario, sources, weights)
            check_adequacy(sources.study, tables["generators"], sources.notes)
        tables["settings"] = conformed("settings", settings_table(sources.study), scenario)
        tables["input_notes"] = conformed("input_notes", sources.notes.frame(), scenario)
        files += files_read(sources)
        parts.append(tables)
    found = {name: pl.concat(part[name] for part in parts) for name in catalogue.REVIEW_INPUTS}
    shared = (name for name, rows in found.items() if "scenario" not in rows)
    found |= {name: found[name].unique(maintain_order=True) for name in shared}
    check_grid_scope(study, found["nodes"]["country"].unique().sort().to_list())
    found |= assessment_tables(study, found["configurations"]["configuration"].to_list())
    return found | {"input_files": files_table(study, files)}


def study_outline(folder: Path, cache: Path | None = None) -> list[tuple[str, int, str]]:
    """The cases as (scenario, climate year, configuration), the status quo first.

    Where the study lists its climate years, neither units nor market data are read.
    """
    study = read_study_settings(folder)
    settings = study.settings
    configurations = zone_configurations(settings.zones, study.locate, settings.status_quo, Notes())
    cases = []
    for scenario, sources, weights in scenarios(study, cache):
        with naming(scenario):
            # So that a wrong path or horizon shows before a run begins.
            _ = sources.paths, horizon_mtus(sources.study, sources.mtus(min(weights)))
        cases += [(scenario, year, name) for year in weights for name in configurations]
    return cases
