"""A platform's folder as the input tables of the balancing job."""

import hashlib
from pathlib import Path

import polars as pl

from orchestration import catalogue
from orchestration.errors import InputError
from orchestration.ingest.balancing.bids import merge_bids
from orchestration.ingest.balancing.domains import merge_domains
from orchestration.ingest.balancing.files import OtherContentError, Source, documents, sources
from orchestration.ingest.balancing.layouts import read_document
from orchestration.ingest.balancing.merging import merge_series
from orchestration.ingest.balancing.orders import merge_orders
from orchestration.ingest.balancing.periods import with_periods
from orchestration.ingest.balancing.rows import (
    FIRST_YEAR,
    LAST_YEAR,
    ROLE,
    START,
    YEAR_CURE,
    as_rows,
    row_schema,
    stamp,
)
from orchestration.ingest.balancing.settings import (
    PLATFORM_FILE,
    ROLES,
    Platform,
    PlatformSettings,
    read_platform_file,
)
from orchestration.ingest.balancing.zones import zone_name
from orchestration.ingest.files.text import note_encoding, require_file
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.settings_table import settings_rows
from orchestration.ingest.wording import counted, listing

EMPTY_BID_FILE = "Empty bid file"
"""The subject of the note on which the input gate of an allocation fails."""
_EMPTY_FILES = {
    "bids": EMPTY_BID_FILE,
    **dict.fromkeys(("order_books", "flow_based"), "Empty book or domain"),
}


def read_platform(folder: Path) -> dict[str, pl.DataFrame]:
    """Every table of `catalogue.BALANCING_INPUTS`. An unreadable file raises `InputError`."""
    platform = read_platform_file(folder)
    settings, notes = platform.settings, Notes()
    note_encoding(platform.path, platform.encoding, notes)
    files = [("settings", PLATFORM_FILE, _digest(platform.path.read_bytes()))]
    tables: dict[str, pl.DataFrame] = {}
    read: dict[str, pl.DataFrame] = {}
    refused = []
    for role in ROLES:
        frames = []
        for source in _sources(platform, role, notes):
            require_file(source.path)
            data = source.path.read_bytes()
            files.append((role, source.name, _digest(data)))
            frames += [_read(*each, settings, notes) for each in documents(source, data)]
        if frames:
            rows = with_periods(role, _on_platform(role, pl.concat(frames), settings, notes))
            read[role] = rows
            merged, refusals = _merge(role, read, notes)
            tables |= merged
            refused.append(refusals)
    tables["refused_inputs"] = pl.concat(refused).sort("delivery_day", "role", maintain_order=True)
    tables["platform_borders"] = _borders(settings)
    tables["input_files"] = pl.DataFrame(files, ["role", "file", "sha256"], orient="row")
    tables["settings"] = _settings_table(platform).with_columns(scenario=pl.lit("main"))
    tables["input_notes"] = notes.frame().with_columns(scenario=pl.lit("main"))
    return {
        name: catalogue.conform(name, tables[name]) if name in tables else catalogue.empty(name)
        for name in catalogue.BALANCING_INPUTS
    }


def _merge(
    role: str, read: dict[str, pl.DataFrame], notes: Notes
) -> tuple[dict[str, pl.DataFrame], pl.DataFrame]:
    """The role's tables and refusals, from the rows of each role that has been read so far."""
    rows = read[role]
    if role == "flow_based":
        return merge_domains(rows)
    if role == "order_books":
        table, refusals = merge_orders(rows, read.get("bids", catalogue.empty("bids")))
    elif role == "bids":
        table, refusals = merge_bids(rows)
    else:
        table, refusals = merge_series(role, rows, notes)
    return {ROLE[role].table: table}, refusals


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _borders(settings: PlatformSettings) -> pl.DataFrame:
    return pl.DataFrame(settings.directed_borders, ["from_zone", "to_zone"], orient="row")


def _settings_table(platform: Platform) -> pl.DataFrame:
    is_unnamed = (pl.col("setting") == "name") & pl.col("setting_value").is_null()
    folder_name = pl.lit(platform.path.parent.resolve().name)
    return settings_rows(platform.settings).with_columns(
        setting_value=pl.when(is_unnamed).then(folder_name).otherwise("setting_value")
    )


def _sources(platform: Platform, role: str, notes: Notes) -> list[Source]:
    found: dict[Path, Source] = {}
    for position, entry in enumerate(getattr(platform.settings, role)):
        if role == "prices":
            platform.locate(f"{role}.{position}", entry.file)
        each = sources(platform, role, entry)
        if not each:
            message = f"'{role}' names {entry.file}, where there is no file yet."
            notes.add("left_out", "Missing file", message)
        for source in each:
            # A file that is named itself keeps its zone, even if its folder is named too.
            if not source.is_one_of_many or source.path not in found:
                found[source.path] = source
    if role == "prices" and not found:
        raise platform.error(role, "'prices' names no file", "Put price files in its folder.")
    return sorted(found.values(), key=lambda source: source.name)


def _read(source: Source, data: bytes, settings: PlatformSettings, notes: Notes) -> pl.DataFrame:
    nothing = pl.DataFrame(schema=row_schema(source.role))
    try:
        rows = read_document(source, data, settings.zones, notes)
    except OtherContentError as error:
        if not source.is_one_of_many:
            raise
        notes.add("ignored", "Other content", str(error).replace(str(source.path), source.name, 1))
        return nothing
    if rows is None:
        return nothing
    if rows.is_empty():
        subject = _EMPTY_FILES.get(source.role, "Empty file")
        message = f"{source.name} has a header and no rows. Export it again, or remove it."
        notes.add("left_out", subject, message)
        return nothing
    rows = as_rows(source.role, rows.with_columns(file=pl.lit(source.name)))
    _check_entry(source, rows)
    _check_years(source, rows)
    return rows


def _check_years(source: Source, rows: pl.DataFrame) -> None:
    """Such a row belongs to no day that could be refused in place of the file."""
    beyond = rows.filter(~START.dt.year().is_between(FIRST_YEAR, LAST_YEAR))
    if beyond.height:
        row, start = beyond.select("row", stamp(START)).row(0)
        raise InputError.at(source.path, f"an MTU starts at {start}", YEAR_CURE, row=row)


def _check_entry(source: Source, rows: pl.DataFrame) -> None:
    """What `platform.yaml` says of a file must not contradict the file."""
    for key in ("zone", "product"):
        stated = getattr(source.entry, key)
        if stated is None:
            continue
        cure = f"Remove '{key}' from its entry in {PLATFORM_FILE}."
        if key not in rows.columns:
            raise InputError.at(source.path, f"{source.role} take no '{key}'", cure)
        if others := sorted(set(map(zone_name, rows[key].unique())) - {stated}):
            problem = f"the file names the {key} {listing(others)}, and is given '{stated}'"
            raise InputError.at(source.path, problem, cure)


def _on_platform(
    role: str, rows: pl.DataFrame, settings: PlatformSettings, notes: Notes
) -> pl.DataFrame:
    keys = [name for name in ROLE[role].series if name.endswith("zone")]
    rows = rows.with_columns(
        pl.col(key).replace({name: zone_name(name) for name in rows[key].unique()}) for key in keys
    )
    ours = pl.DataFrame({"zone": settings.zones}) if keys == ["zone"] else _borders(settings)
    outside = rows.join(ours, keys, "anti")
    if outside.is_empty():
        return rows
    names = sorted(" to ".join(key) for key in outside.select(keys).unique().rows())
    message = (
        f"'{role}' has {counted(outside.height, 'row')} outside the platform's zones and borders, "
        f"for {listing(names, 50)}."
    )
    if role == "flow_based":
        message += " The domain is used as if their net positions were zero."
    notes.add("assumed" if role == "flow_based" else "ignored", "Outside the platform", message)
    return rows.join(ours, keys, "semi", maintain_order="left")
