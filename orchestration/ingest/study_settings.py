"""The keys of `study.yaml`, and the files that they name."""

from pathlib import Path

from orchestration.errors import InputError
from orchestration.ingest.horizon import HorizonSettings
from orchestration.ingest.samples import SampleSettings
from orchestration.ingest.units.settings import UNIT_FILES, UnitSettings
from orchestration.ingest.yaml_files import SettingsFile, read_settings
from solvers.review.settings import ChainSettings
from solvers.settings import Section

STUDY_FILE = "study.yaml"


class PublicationSettings(Section):
    """What is written to `publication/`."""

    large_csv: bool = False
    """Write the huge tables as CSV too, and not only as Parquet."""


class StudySettings(ChainSettings):
    """All of `study.yaml`."""

    name: str | None = None
    """By default the name of the study's folder."""
    grid: str
    zones: str
    status_quo: str = "status_quo"
    """The column of the zones table that holds today's zones."""
    horizon: HorizonSettings = HorizonSettings()
    units: UnitSettings = UnitSettings()
    redispatch_history: str | None = None
    """A file of historical availability costs and redispatch volumes."""
    sample: SampleSettings = SampleSettings()
    publication: PublicationSettings = PublicationSettings()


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
    """By role, each file or folder that the study names: as it is written, and where it is."""
    settings = study.settings
    candidates: tuple[tuple[str, str, str | None, tuple[str, ...]], ...] = (
        ("grid", "grid", settings.grid, ()),
        ("zones", "zones", settings.zones, ()),
        ("contingencies", "network.contingencies", settings.network.contingencies, ("all", "none")),
        ("phase_shifters", "network.phase_shifters", settings.network.phase_shifters, ()),
        ("topology_changes", "network.topology_changes", settings.network.topology_changes, ()),
        ("redispatch_history", "redispatch_history", settings.redispatch_history, ()),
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
