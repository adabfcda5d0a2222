"""Where one scenario's grid, hours and climate years come from."""

import atexit
import re
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

from orchestration.ingest.files.tables import Table
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.grids import grid_mtus, read_grid
from orchestration.ingest.review.market_data import (
    MarketData,
    available_climate_years,
    read_market_data,
)
from orchestration.ingest.review.scenarios import overrides
from orchestration.ingest.review.scenarios.settings import YEAR_FIELD
from orchestration.ingest.review.series import mtu_table
from orchestration.ingest.review.study_settings import Study, named_files, table_files
from orchestration.ingest.review.zonal import zonal_mtus
from orchestration.ingest.review.zones.sources import read_zone_tables


@cache
def _passing_cache() -> TemporaryDirectory[str]:
    folder = TemporaryDirectory(prefix="crosszone-")
    atexit.register(folder.cleanup)
    return folder


@dataclass
class Sources:
    """Reads each of a scenario's files once, however many climate years use it."""

    study: Study
    cache: Path | None
    """Where parsed market data is kept. With none, it is kept until the process ends."""
    notes: Notes = field(default_factory=Notes)
    _grids: dict[Path, dict[str, pl.DataFrame]] = field(default_factory=dict)

    @cached_property
    def paths(self) -> dict[str, Path]:
        """The files that the settings name, by role."""
        return {role: path for role, (_, path) in named_files(self.study).items()}

    @cached_property
    def given(self) -> dict[str, list[Table]]:
        """The files of `tables`, by table."""
        found: dict[str, list[Table]] = {}
        for name, path in table_files(self.study):
            found.setdefault(name, []).append(overrides.read_given(name, path, self.notes))
        return found

    @cached_property
    def available_years(self) -> list[int]:
        """The climate years that the inputs have. Empty if they name none."""
        settings = self.study.settings
        if settings.is_zonal:
            return available_climate_years(
                settings.fleet, self.study.locate, settings.target_year, self._cache
            )
        if YEAR_FIELD in settings.grid:
            return self._grid_years()
        return overrides.series_years(self._series)

    def grid_path(self, year: int | None) -> Path:
        name = self.study.settings.grid
        return self.study.locate("grid", name.replace(YEAR_FIELD, str(year)))

    def mtus(self, year: int | None, own: pl.Series | None = None) -> pl.Series:
        """Every MTU that the horizon can choose from. `own` are the grid's, if they are at hand."""
        settings = self.study.settings
        if settings.is_zonal and settings.fleet.missing_series != "grid":
            own = pl.Series(dtype=pl.Datetime)
        elif own is None:
            own = grid_mtus(self.grid_path(year), Notes())
        if settings.is_zonal:
            return zonal_mtus(own, settings.target_year or own[0].year, settings.fleet)
        if len(own) == 1 and self._series:
            given = overrides.series_mtus(self._series, year)
            return given if len(given) else own
        return own

    def grid(self, year: int) -> dict[str, pl.DataFrame]:
        """The grid with its zones, after the plain tables that change it."""
        settings, path, notes = self.study.settings, self.grid_path(year), self.notes
        if path not in self._grids:
            self._grids = {path: read_grid(path, settings.network.min_voltage_kv, notes)}
        tables = dict(self._grids[path])
        own = tables["mtus"]["mtu_start_utc"]
        tables["mtus"] = mtu_table(mtus := self.mtus(year, own))
        if len(mtus) != len(own):
            notes.rows = [row for row in notes.rows if row[1] != "Snapshots"]
        tables = self.overridden(tables, ("nodes", "branches", "links"), year)
        return tables | read_zone_tables(
            settings.zones, self.study.locate, settings.status_quo, tables["nodes"], notes
        )

    def market_data(self, years: list[int]) -> MarketData:
        settings = self.study.settings
        return read_market_data(
            settings.fleet, self.study.locate, settings.target_year, years, self.notes, self._cache
        )

    def overridden(
        self, tables: dict[str, pl.DataFrame], names: tuple[str, ...], year: int
    ) -> dict[str, pl.DataFrame]:
        return overrides.overridden(tables, self.given, names, year, self.notes)

    @property
    def _cache(self) -> Path:
        return self.cache or Path(_passing_cache().name)

    @property
    def _series(self) -> list[Table]:
        return self.given["series"] if "series" in self.study.settings.tables else []

    def _grid_years(self) -> list[int]:
        whole = self.study.path.parent / self.study.settings.grid.replace("\\", "/")
        pattern = next(
            part for part in (*reversed(whole.parents), whole) if YEAR_FIELD in part.name
        )
        form = re.escape(pattern.name).replace(re.escape(YEAR_FIELD), r"([1-9]\d{0,3})")
        matches = (re.fullmatch(form, path.name) for path in pattern.parent.glob("*"))
        years = sorted(int(match[1]) for match in matches if match)
        if not years:
            problem = f"nothing matches '{self.study.settings.grid}'"
            raise self.study.error(
                "grid", problem, f"Put {YEAR_FIELD} where the names have a year."
            )
        return years
