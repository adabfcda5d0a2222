"""The keys of `platform.yaml`, and the files that they name."""

import re
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from orchestration.errors import InputError
from orchestration.ingest.balancing.daily_settings import (
    WEBHOOK_FORM,
    ScheduleSettings,
    is_web_address,
    variable_of,
)
from orchestration.ingest.balancing.folders import data_files
from orchestration.ingest.balancing.italy import italian_borders, italian_zones, respelled_sections
from orchestration.ingest.balancing.reserves import agreed_borders, named_zones, respelled_reserves
from orchestration.ingest.balancing.rows import FIRST_YEAR, LAST_YEAR, YEAR_CURE
from orchestration.ingest.balancing.settlement_settings import (
    CompensationSettings,
    PlatformCostSettings,
    Zone,
)
from orchestration.ingest.balancing.zones import zone_name
from orchestration.ingest.files.settings import SettingsFile, read_settings
from orchestration.ingest.review.study_settings import PublicationSettings
from orchestration.ingest.wording import did_you_mean, listing
from solvers.balancing.forecast.settings import BacktestSettings, ForecastSettings
from solvers.balancing.settings import AllocationSettings, readers
from solvers.balancing.validation.settings import ValidationSettings
from solvers.settings import Section, Share

PLATFORM_FILE = "platform.yaml"
ROLES = (
    "prices",
    "capacities",
    "demand",
    "bids",
    "used_capacity",
    "curtailments",
    "factors",
    "order_books",
    "flow_based",
)


def _as_entries(given: Any) -> Any:
    items = given if isinstance(given, list | tuple) else [] if given is None else [given]
    return [{"file": item} if isinstance(item, str) else item for item in items]


def _as_day(given: Any) -> Any:
    # Left to itself, pydantic would take 20250101 for seconds since 1970.
    if isinstance(given, str) and not re.match(r"\d{4}-\d\d-\d\d", given):
        raise ValueError("Write a day as in 2025-01-31")
    if isinstance(given, str) and not FIRST_YEAR <= int(given[:4]) <= LAST_YEAR:
        raise ValueError(YEAR_CURE)
    return given


class InputEntry(Section):
    """A file or a folder, and what its files leave unsaid."""

    file: Annotated[str, Field(pattern=r"\S")]
    zone: Zone | None = None
    product: Literal["aFRR", "mFRR", "RR"] | None = None


Inputs = Annotated[tuple[InputEntry, ...], BeforeValidator(_as_entries)]


class IncomeShare(Section):
    """How a border's congestion income is shared, where not equally (Nordic Art. 11)."""

    border: tuple[Zone, Zone]
    first_zone_share: Share


class PlatformSettings(AllocationSettings):
    """All of `platform.yaml`."""

    name: str | None = None
    """`read_platform_settings` gives the folder's name where there is none."""
    start: Annotated[date, BeforeValidator(_as_day)]
    borders: Annotated[tuple[tuple[Zone, Zone], ...], Field(min_length=1)]
    prices: Annotated[Inputs, Field(min_length=1)]
    capacities: Inputs = ()
    demand: Inputs = ()
    bids: Inputs = ()
    used_capacity: Inputs = ()
    curtailments: Inputs = ()
    factors: Inputs = ()
    order_books: Inputs = ()
    flow_based: Inputs = ()
    forecast: ForecastSettings = ForecastSettings()
    backtest: BacktestSettings = BacktestSettings()
    validation: ValidationSettings = ValidationSettings()
    congestion_income: tuple[IncomeShare, ...] = ()
    compensation: CompensationSettings = CompensationSettings()
    platform_costs: PlatformCostSettings = PlatformCostSettings()
    schedule: ScheduleSettings = ScheduleSettings()
    webhook: str | None = Field(default=None, exclude=True, repr=False)
    """Often a secret, so it is left out of all that is stored."""
    publication: PublicationSettings = PublicationSettings()

    @property
    def zones(self) -> list[str]:
        return sorted({zone for border in self.borders for zone in border})

    @property
    def directed_borders(self) -> list[tuple[str, str]]:
        return sorted({*self.borders, *((second, first) for first, second in self.borders)})


Platform = SettingsFile[PlatformSettings]


def read_platform_settings(folder: Path) -> PlatformSettings:
    """The settings of the platform in a folder, with each zone in its one spelling."""
    settings = read_platform_file(folder).settings
    return settings.model_copy(update={"name": settings.name or folder.resolve().name})


def read_platform_file(folder: Path) -> Platform:
    """The settings, and the line on which each was written."""
    path = folder / PLATFORM_FILE
    if not path.is_file():
        raise InputError.at(
            folder,
            f"there is no {PLATFORM_FILE} here" if folder.is_dir() else "this is not a folder",
            f"Name the folder that holds {PLATFORM_FILE}, or start one with "
            "'crosszone init balancing'.",
        )
    platform = read_settings(path, PlatformSettings)
    _check_rules(platform)
    _check_webhook(platform)
    platform = replace(platform, settings=_respelled(platform.settings))
    _check_borders(platform)
    _check_limits(platform)
    return platform


def platform_files(folder: Path) -> list[Path]:
    """Every file that `read_platform` reads, of those that are there now."""
    platform = read_platform_file(folder)
    entries = (entry for role in ROLES for entry in getattr(platform.settings, role))
    paths = (path for entry in entries for path in entry_files(platform, entry).values())
    return list(dict.fromkeys([platform.path, *paths]))


def entry_files(platform: Platform, entry: InputEntry) -> dict[str, Path]:
    """By name, an entry's file or the files of its folder; none if it is not there yet."""
    try:
        path = platform.locate("file", entry.file)
    except InputError:
        return {}
    if not path.is_dir():
        return {entry.file: path}
    folder = entry.file.rstrip("/\\")
    return {f"{folder}/{name}": path / name for name in data_files(path) if name != PLATFORM_FILE}


def _respelled(settings: PlatformSettings) -> PlatformSettings:
    borders = tuple(
        limit.model_copy(update={"border": tuple(map(zone_name, limit.border))})
        for limit in settings.limits.borders
    )
    procurement = tuple(
        limit.model_copy(update={"zones": tuple(dict.fromkeys(map(zone_name, limit.zones)))})
        for limit in settings.procurement_limits
    )
    settings = settings.model_copy(update={"reserves": respelled_reserves(settings.reserves)})
    settings = settings.model_copy(update=respelled_sections(settings))
    groups = {
        key: tuple(tuple(map(zone_name, zones)) for zones in getattr(settings.harmonised, key))
        for key in ("lfc_blocks", "single_tsos")
    }
    harmonised = settings.harmonised.model_copy(update=groups)
    settings = settings.model_copy(update={"harmonised": harmonised})
    limits = settings.limits.model_copy(update={"borders": borders})
    return settings.model_copy(update={"limits": limits, "procurement_limits": procurement})


def _check_rules(platform: Platform) -> None:
    for key in platform.settings.unread():
        raise platform.error(
            key,
            f"the rules of {platform.settings.rules} do not use '{key}'",
            f"Take it out, or choose rules that do: {listing(readers(key), None)}.",
        )


def _check_webhook(platform: Platform) -> None:
    # Not a validator of the field, whose message would quote the secret.
    webhook = platform.settings.webhook
    if webhook is not None and not (variable_of(webhook) or is_web_address(webhook)):
        cure = f"Give {WEBHOOK_FORM}, or env:NAME for an environment variable that holds one."
        raise platform.error("webhook", "'webhook' cannot be used", cure)


def _check_borders(platform: Platform) -> None:
    settings = platform.settings
    for position, (first, second) in enumerate(settings.borders):
        if first == second:
            problem = f"a border joins '{first}' to itself"
            raise platform.error(f"borders.{position}", problem, "Name two zones.")
    for position, line in enumerate(settings.compensation.interconnectors):
        _require_border(platform, f"compensation.interconnectors.{position}", line.border)
    shared = [share.border for share in settings.congestion_income]
    for key, borders in (("borders", settings.borders), ("congestion_income", shared)):
        pairs = [set(border) for border in borders]
        for position, border in enumerate(borders):
            _require_border(platform, f"{key}.{position}", border)
            if set(border) in pairs[:position]:
                problem = f"'{key}' has the border of {' and '.join(border)} twice"
                cure = "Keep one: it covers both directions."
                raise platform.error(f"{key}.{position}", problem, cure)


def _check_limits(platform: Platform) -> None:
    settings = platform.settings
    shares: dict[tuple[tuple[str, ...], date | None], float] = {}
    for position, limit in enumerate(settings.limits.borders):
        setting = f"limits.borders.{position}"
        _require_border(platform, setting, limit.border)
        for way in (limit.border, limit.border[::-1])[: 1 + limit.both_ways]:
            if shares.setdefault((way, limit.since), limit.share) != limit.share:
                problem = f"two limits for {' to '.join(way)} begin on the same day"
                cure = "Keep one, give one a 'since', or set 'both_ways: false' on both."
                raise platform.error(setting, problem, cure)
    for setting, zone in (*named_zones(settings), *italian_zones(settings)):
        if zone not in settings.zones:
            raise platform.error(
                setting,
                f"'{zone}' is not a zone of the platform",
                f"{did_you_mean(zone, settings.zones)}Use {listing(settings.zones, None)}.",
            )
    for setting, pair in (*agreed_borders(settings.reserves), *italian_borders(settings)):
        _require_border(platform, setting, pair)
    if repeated := settings.reserves.repeated():
        raise platform.error("reserves", f"the {repeated[0]} is given twice", "Keep one.")


def _require_border(platform: Platform, setting: str, border: tuple[str, str]) -> None:
    if border not in platform.settings.directed_borders:
        known = listing((" - ".join(pair) for pair in platform.settings.borders), None)
        problem = f"'{' - '.join(border)}' is not a border of the platform"
        raise platform.error(setting, problem, f"Use one of {known}, or add it to 'borders'.")
