"""The files of the `capacity` section of a study (BZR Art. 6)."""

from collections.abc import Mapping
from pathlib import Path

import polars as pl

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.capacity.borders import read_allocation_constraints, read_ntcs
from orchestration.ingest.review.capacity.margins import read_frms, read_maczt_targets
from orchestration.ingest.review.capacity.ratings import with_seasonal_ratings
from orchestration.ingest.review.capacity.regions import check_regions, check_seasons
from orchestration.ingest.review.capacity.shift_keys import read_shift_keys
from orchestration.ingest.review.study_settings import Study


def read_capacity_files(
    study: Study, paths: Mapping[str, Path], grid: Mapping[str, pl.DataFrame], notes: Notes
) -> dict[str, pl.DataFrame]:
    """The tables that these files add or change. `grid` holds the zones and contingencies too."""
    check_regions(study, grid, notes)
    check_seasons(study, paths, notes)
    seasons, tables = study.settings.capacity.seasons, {}
    if path := paths.get("shift_keys"):
        tables["shift_keys"] = read_shift_keys(path, grid, notes)
    if path := paths.get("ntcs"):
        tables["ntcs"] = read_ntcs(path, grid, seasons, notes)
    if path := paths.get("frms"):
        tables["frms"] = read_frms(path, grid, study.settings.network.min_voltage_kv, notes)
    if path := paths.get("maczt_targets"):
        tables["maczt_targets"] = read_maczt_targets(path, grid, notes)
    if path := paths.get("allocation_constraints"):
        tables["allocation_constraints"] = read_allocation_constraints(path, grid, seasons, notes)
    if path := paths.get("seasonal_ratings"):
        tables |= with_seasonal_ratings(path, grid, seasons, notes)
    return tables
