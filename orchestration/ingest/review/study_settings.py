"""The keys of `study.yaml`, and the files that they name."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from orchestration.errors import InputError
from orchestration.ingest.files.settings import SettingsFile, read_settings
from orchestration.ingest.review.assessment.settings import AssessmentSettings
from orchestration.ingest.review.confidentiality import ConfidentialSettings
from orchestration.ingest.review.scenarios.horizon import HorizonSettings
from orchestration.ingest.review.scenarios.samples import SampleSettings
from orchestration.ingest.review.scenarios.settings import ClimateYears, Scale, Tables
from orchestration.ingest.review.units.settings import UNIT_FILES, UnitSettings
from orchestration.ingest.review.zonal import FleetSettings
from orchestration.ingest.review.zones.sources import ZoneSettings
from solvers.review.settings import ChainSettings
from solvers.settings import Section

STUDY_FILE = "study.yaml"


class PublicationSettings(Section):
    """What is written to `publication/`."""

    large_csv: bool = False
    """Write the huge tables as CSV too, and not only as Parquet."""


class StudyPublicationSettings(PublicationSettings):
    """Only a review has a public edition."""

    confidential: ConfidentialSettings = ConfidentialSettings()


def _zones_table(given: object) -> object:
    return {"table": given} if isinstance(given, str) else given


class StudySettings(ChainSettings):
    """All of `study.yaml`."""

    name: str | None = None
    """By default the name of the study's folder."""
    grid: str
    zones: Annotated[ZoneSettings, BeforeValidator(_zones_table)]
    status_quo: str = "status_quo"
    """The column of the zones table that holds today's zones."""
    target_year: Annotated[int, Field(ge=1900, le=2200)] | None = None
    climate_years: ClimateYears = ClimateYears()
    fleet: FleetSettings = FleetSettings()
    commissioning: str | None = None
    """A table of commissioning and decommissioning dates, and of projects."""
    projects: dict[str, Literal["in", "out"]] = Field(default_factory=dict)
    """Projects, elements or units that are in or out whatever their dates."""
    tables: Tables = Field(default_factory=dict)
    """Files that add to or override the catalogue's input tables, by table."""
    scale: Scale = Scale()
    horizon: HorizonSettings = HorizonSettings()
    units: UnitSettings = UnitSettings()
    redispatch_history: str | None = None
    """A file of historical availability costs and redispatch volumes."""
    sample: SampleSettings = SampleSettings()
    assessment: AssessmentSettings = AssessmentSettings()
    publication: StudyPublicationSettings = StudyPublicationSettings()
    sensitivities: dict[str, dict[str, Any]] = Field(default_factory=dict)
    """By name, the settings in which each differs from the main study."""

    @property
    def is_zonal(self) -> bool:
        """Whether market data gives the units and loads, and the grid only their places."""
        return bool(self.fleet.files or self.fleet.tables)

    @model_validator(mode="after")
    def _fleet_is_usable(self) -> Self:
        if not self.is_zonal and self.fleet.model_dump() != FleetSettings().model_dump():
            raise ValueError("'fleet' has no effect without 'fleet.files' or 'fleet.tables'")
        if self.is_zonal and self.target_year is None and self.fleet.missing_series != "grid":
            raise ValueError("With 'fleet', set 'target_year' to the year that is studied")
        return self

    @model_validator(mode="after")
    def _balancing_can_be_monetised(self) -> Self:
        if conflict := self.balancing.conflict(
            has_reserves=self.units.reserves is not None,
            has_constraints=self.capacity.allocation_constraints is not None,
            is_ntc=self.capacity.flow_based_regions == {},
        ):
            raise ValueError(conflict)
        return self


Study = SettingsFile[StudySettings]


def read_study_settings(folder: Path) -> Study:
    """The settings of the study in a folder."""
    path = folder / STUDY_FILE
    if not path.is_file():
        raise InputError.at(
            folder,
            f"there is no {STUDY_FILE} here" if folder.is_dir() else "this is not a folder",
            f"Name the folder that holds {STUDY_FILE}, or start one with 'crosszone init review'.",
        )
    return read_settings(path, StudySettings)


def named_files(study: Study) -> dict[str, tuple[str, Path]]:
    """By role, each single table that the study names: as it is written, and where it is."""
    settings = study.settings
    candidates: tuple[tuple[str, str, str | None, tuple[str, ...]], ...] = (
        ("commissioning", "commissioning", settings.commissioning, ()),
        ("fleet.plants", "fleet.plants", settings.fleet.plants, ()),
        ("contingencies", "network.contingencies", settings.network.contingencies, ("all", "none")),
        ("phase_shifters", "network.phase_shifters", settings.network.phase_shifters, ()),
        ("topology_changes", "network.topology_changes", settings.network.topology_changes, ()),
        ("redispatch_history", "redispatch_history", settings.redispatch_history, ()),
        ("ownership", "assessment.ownership", settings.assessment.ownership, ()),
        ("liquidity", "assessment.liquidity", settings.assessment.liquidity, ()),
        (
            "frm_injections",
            "capacity.frm_estimate.injections",
            settings.capacity.frm_estimate.injections,
            (),
        ),
        ("shift_keys", "capacity.gsk", settings.capacity.gsk, ("generation", "capacity", "flat")),
        *(
            (role, f"capacity.{role}", getattr(settings.capacity, role), ())
            for role in (
                "ntcs",
                "frms",
                "maczt_targets",
                "seasonal_ratings",
                "allocation_constraints",
            )
        ),
        *((f"units.{key}", f"units.{key}", getattr(settings.units, key), ()) for key in UNIT_FILES),
    )
    return {
        role: (value, study.locate(setting, value, keywords))
        for role, setting, value, keywords in candidates
        if value is not None and value not in keywords
    }


def table_files(study: Study) -> list[tuple[str, Path]]:
    """The files of `tables`, each with the name of its table."""
    return [
        (name, study.locate(f"tables.{name}", file))
        for name, files in study.settings.tables.items()
        for file in files
    ]
