"""What a publication was made from, and the checksum of each of its files."""

import hashlib
import importlib.metadata
import json
import platform
from collections.abc import Iterable
from pathlib import Path

from reports.warehouse import Connection, Row, rows

_PACKAGES = (
    *("crosszone", "dagster", "dbt-core", "dbt-duckdb", "duckdb", "great-expectations"),
    *("highspy", "numpy", "polars", "pypsa", "scipy", "xlsxwriter"),
)


def write_manifest(connection: Connection, folder: Path, files: Iterable[str], about: Row) -> None:
    """`manifest.json`: `about`, the versions, the inputs, the settings and the files' checksums."""
    versions = {name: importlib.metadata.version(name) for name in _PACKAGES}
    manifest = about | {
        "versions": {"python": platform.python_version()} | versions,
        "input_files": rows(connection, "from raw.input_files order by all"),
        "settings": rows(connection, "from raw.settings order by all"),
        "files": [_checksum(folder / name) for name in sorted(files)],
    }
    text = json.dumps(manifest, indent=1, ensure_ascii=False)
    (folder / "manifest.json").write_text(f"{text}\n", encoding="utf-8")


def _checksum(path: Path) -> Row:
    with path.open("rb") as file:
        sha256 = hashlib.file_digest(file, "sha256").hexdigest()
    return {"file": path.name, "bytes": path.stat().st_size, "sha256": sha256}
