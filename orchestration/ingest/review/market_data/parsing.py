"""One ENTSO-E file to its parts, through a cache."""

import hashlib
import json
import shutil
import tempfile
from functools import cache
from pathlib import Path

import polars as pl

from orchestration import ingest
from orchestration.ingest.files.text import require_file
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.market_data.climate_series import read_climate_series
from orchestration.ingest.review.market_data.eraa import read_eraa
from orchestration.ingest.review.market_data.hydro import read_hydro
from orchestration.ingest.review.market_data.parts import Part
from orchestration.ingest.review.market_data.pemmdb import read_pemmdb
from orchestration.ingest.review.market_data.sheets import load_sheets
from orchestration.ingest.review.market_data.thermal_types import read_thermal_types
from orchestration.ingest.review.market_data.transfers import read_transfers
from orchestration.ingest.review.market_data.tyndp import read_tyndp
from orchestration.ingest.wording import listing

_READERS = (
    read_eraa,
    read_thermal_types,
    read_tyndp,
    read_transfers,
    read_hydro,
    read_pemmdb,
    read_climate_series,
)
_INDEX = "parts.json"


def parse_file(path: Path, notes: Notes, cache_folder: Path | None) -> list[Part]:
    """All that the file holds, for every year and scenario."""
    require_file(path)
    data = path.read_bytes()
    if cache_folder is None:
        return _parse(path, data, notes)
    # The name counts, as it can give the node, the year or the technology.
    key = hashlib.sha256(_reader_version() + path.name.encode(errors="replace") + b"\0")
    key.update(data)
    entry, own = cache_folder / "market_data" / key.hexdigest(), Notes()
    try:
        parts = _load(entry, path, own)
    except (OSError, ValueError, KeyError, TypeError, pl.exceptions.PolarsError):
        parts = _parse(path, data, own)
        try:
            _store(entry, parts, own)
        except OSError as error:
            message = f"It cannot be written ({error.strerror}), so files are parsed in every run."
            notes.add("fall_back", "Cache of market data", message)
    for row in own.rows:
        notes.add(*row)
    return parts


def _parse(path: Path, data: bytes, notes: Notes) -> list[Part]:
    sheets = load_sheets(path, data, notes)
    parts = [found for read in _READERS for found in read(sheets, notes)]
    used = {found.sheet for found in parts}
    if parts and (others := [sheet.name for sheet in sheets if sheet.name not in used]):
        notes.add("ignored", path.name, f"These sheets give no table: {listing(others, None)}.")
    return parts


@cache
def _reader_version() -> bytes:
    """A hash of the readers' code, so that no change of theirs meets an old result."""
    sources = Path(ingest.__file__).parent.rglob("*.py")
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(sources))).digest()


def _load(entry: Path, path: Path, notes: Notes) -> list[Part]:
    index = json.loads((entry / _INDEX).read_text(encoding="utf-8"))
    parts = [
        Part(path=path, frame=pl.read_parquet((entry / f"{at}.parquet").read_bytes()), **facts)
        for at, facts in enumerate(index["parts"])
    ]
    for row in index["notes"]:
        notes.add(*row)
    return parts


def _store(entry: Path, parts: list[Part], notes: Notes) -> None:
    entry.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=entry.parent) as scratch:
        draft = Path(scratch) / "entry"
        draft.mkdir()
        facts = []
        for at, found in enumerate(parts):
            with (draft / f"{at}.parquet").open("wb") as file:
                found.frame.write_parquet(file, compression="lz4", statistics=False)
            facts.append({k: v for k, v in vars(found).items() if k not in ("path", "frame")})
        index = json.dumps({"parts": facts, "notes": notes.rows})
        (draft / _INDEX).write_text(index, encoding="utf-8")
        shutil.rmtree(entry, ignore_errors=True)
        draft.rename(entry)
