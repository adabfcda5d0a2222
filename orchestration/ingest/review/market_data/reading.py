"""From the files that a study names to its market tables."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import polars as pl

from orchestration.errors import InputError
from orchestration.ingest.files.archives import is_data
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.market_data import choosing, merging
from orchestration.ingest.review.market_data.parsing import parse_file
from orchestration.ingest.review.market_data.parts import Part
from orchestration.ingest.review.market_data.plain_tables import read_plain_table
from orchestration.ingest.review.market_data.schemas import LAYOUTS, MarketData
from orchestration.ingest.review.market_data.settings import MarketDataSettings
from orchestration.ingest.review.market_data.sheets import slug
from orchestration.ingest.review.market_data.technologies import read_technology_map
from orchestration.ingest.wording import listing

Locate = Callable[[str, str], Path]
"""From a setting's dotted name and its value to the path, as `SettingsFile.locate`."""

_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".csv", ".tsv", ".parquet")
_BY_CLIMATE_YEAR = [name for name, layout in LAYOUTS.items() if "climate_year" in layout.keys]


def read_market_data(
    settings: MarketDataSettings,
    locate: Locate,
    target_year: int | None,
    climate_years: Sequence[int] | None,
    notes: Notes,
    cache: Path | None = None,
) -> MarketData:
    """The market tables of a target year, for some climate years or (with None) for all."""
    maps = settings.tables.get("technologies", ())
    technologies = read_technology_map(
        [locate("fleet.tables.technologies", m) for m in maps], notes
    )
    tables = {name: layout.empty() for name, layout in LAYOUTS.items()}
    for entry, is_plain, files in _entries(settings, locate, target_year, notes, cache):
        parts = []
        for found in files:
            for part in found:
                notes.read(f"fleet.{part.table}", part.path, part.sheet)
            chosen = choosing.of_climate_years(found, climate_years, notes)
            named = [merging.checked(technologies.translate(part, notes)) for part in chosen]
            parts += merging.of_one_file(named, notes)
        later = merging.of_one_entry(parts)
        if not is_plain:
            merging.drop_superseded(tables, later, entry, notes)
        merging.override(tables, later, entry, notes)
    tables["technologies"] = technologies.frame()
    _note_unlisted_nodes(tables, notes)
    return MarketData(**tables)


def available_climate_years(
    settings: MarketDataSettings,
    locate: Locate,
    target_year: int | None,
    cache: Path | None = None,
) -> list[int]:
    """The climate years that every series has. Weather scenario WS07 is climate year 7."""
    notes = Notes()
    maps = settings.tables.get("technologies", ())
    technologies = read_technology_map(
        [locate("fleet.tables.technologies", m) for m in maps], notes
    )
    years: dict[tuple[object, ...], set[int]] = {}
    for _, _, files in _entries(settings, locate, target_year, notes, cache):
        for part in (part for found in files for part in found if part.table in _BY_CLIMATE_YEAR):
            frame = technologies.translate(part, notes).frame
            for *key, year in frame.select(pl.col(pl.String), "climate_year").unique().rows():
                years.setdefault((part.table, *key), set()).add(year)
    return sorted(set.intersection(*years.values())) if years else []


def _entries(
    settings: MarketDataSettings, locate: Locate, year: int | None, notes: Notes, cache: Path | None
) -> Iterator[tuple[str, bool, Iterator[list[Part]]]]:
    """Each entry in rising rank, whether it is a plain table, and the parts of each file."""
    scenarios: dict[str, str] = {}
    years: set[int] = set()

    def published(entry: str) -> Iterator[list[Part]]:
        root, wanted = locate("fleet.files", entry), settings.file_years.get(entry, year)
        if wanted != year:
            notes.add("assumed", entry, f"Its figures for {wanted} stand for the target year.")
        is_used = False
        for path in _files(root, notes):
            parts = parse_file(path, notes, cache)
            scenarios.update({slug(p.scenario): p.scenario for p in parts if p.scenario})
            if not parts and path == root:
                cure = "Name a PEMMDB, ERAA or TYNDP file. Your own tables go under 'fleet.tables'."
                raise InputError.at(path, "no table in it has a layout that we know", cure)
            if not parts:
                notes.add("ignored", path.name, "No table in it has a layout that we know.")
            parts = choosing.of_year(parts, wanted, path == root, notes)
            years.update(part.year for part in parts if part.year and wanted is None)
            if len(years) > 1:
                problem = f"the files are for the years {listing(sorted(years))}"
                raise InputError.at(path, problem, "Choose one with 'target_year'.")
            is_used |= bool(parts)
            yield list(choosing.of_scenario(parts, settings.scenario, notes))
        if not is_used:
            cure = "Check 'target_year', or name the year to read under 'fleet.file_years'."
            raise InputError.at(root, "no file here has market data for the target year", cure)

    for entry in settings.files:
        yield entry, False, published(entry)
    if unknown := [name for name in settings.scenario if slug(name) not in scenarios]:
        cure = f"Use one of {listing(scenarios.values(), None)}." if scenarios else "Remove it."
        raise InputError(f"'fleet.scenario' names '{unknown[0]}', which no file has. {cure}")
    for name, entries in settings.tables.items():
        for entry in entries if name != "technologies" else ():
            root = locate(f"fleet.tables.{name}", entry)
            files = [
                choosing.of_year(read_plain_table(name, path, notes), year, False, notes)
                for path in _files(root, notes)
            ]
            # Rows for the target year outrank rows for any year.
            for is_dated in (False, True):
                ranked = [[p for p in parts if (p.year is not None) == is_dated] for parts in files]
                yield entry, True, iter(ranked)


def _files(root: Path, notes: Notes) -> list[Path]:
    if not root.is_dir():
        return [root]
    found = [path for path in sorted(root.rglob("*")) if path.is_file()]
    found = [path for path in found if is_data(path.relative_to(root).as_posix())]
    if others := [path.name for path in found if path.suffix.lower() not in _SUFFIXES]:
        notes.add("ignored", root.name, f"These files are not tables: {listing(others)}.")
    if len(others) == len(found):
        raise InputError.at(root, "the folder has no workbook or CSV file", "Unpack them into it.")
    return [path for path in found if path.suffix.lower() in _SUFFIXES]


def _note_unlisted_nodes(tables: merging.Tables, notes: Notes) -> None:
    listed = set(tables["market_nodes"]["market_node"])
    used = {node for name in ("capacities", "demand") for node in tables[name]["market_node"]}
    if listed and used - listed:
        message = f"These are read, though the list lacks them: {listing(sorted(used - listed))}."
        notes.add("assumed", "Market nodes", message)
