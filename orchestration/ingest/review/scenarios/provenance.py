"""The record of a reading: files with their sheets and hashes, and the settings in force."""

import hashlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import polars as pl

from orchestration.ingest.review.grids import grid_paths
from orchestration.ingest.review.scenarios.sources import Sources
from orchestration.ingest.review.settings_table import settings_rows
from orchestration.ingest.review.study_settings import Study, table_files

File = tuple[str, Path, str | None]
"""A role, a path and a sheet."""


def files_read(sources: Sources) -> list[File]:
    """Each file of a scenario that has been read."""
    named = [("settings", sources.study.path), *sources.paths.items()]
    named += [(f"tables.{name}", path) for name, path in table_files(sources.study)]
    files = [(role, path, sources.notes.sheets.get(path)) for role, path in named]
    for role, path, sheet in sources.notes.files:
        parts = grid_paths(path) if role == "grid" and sheet is None else [path]
        files += [(role, part, sheet) for part in parts]
    return files


def files_table(study: Study, files: Iterable[File]) -> pl.DataFrame:
    """`input_files`."""

    @cache
    def digest(path: Path) -> str:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()

    rows = ((role, _name(study, path), sheet, digest(path)) for role, path, sheet in files)
    schema = dict.fromkeys(("role", "file", "sheet", "sha256"), pl.String)
    return pl.DataFrame(list(dict.fromkeys(rows)), schema=schema, orient="row")


def settings_table(study: Study) -> pl.DataFrame:
    """One scenario's rows of `settings`."""
    is_unnamed = (pl.col("setting") == "name") & pl.col("setting_value").is_null()
    folder_name = pl.lit(study.path.parent.resolve().name)
    return settings_rows(study.settings).with_columns(
        setting_value=pl.when(is_unnamed).then(folder_name).otherwise("setting_value")
    )


def _name(study: Study, path: Path) -> str:
    folder = study.path.parent
    is_inside = path.is_relative_to(folder) and path.is_absolute() == folder.is_absolute()
    return (path.relative_to(folder) if is_inside else path).as_posix()
