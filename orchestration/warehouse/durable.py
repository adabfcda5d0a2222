"""Writing files whose bytes are on the disk before any rename makes them count."""

import json
import os
import uuid
from collections.abc import Mapping
from pathlib import Path
from typing import Any


def sync(path: Path) -> None:
    """Wait until the file, or every file in the folder, is on the disk."""
    for each in filter(Path.is_file, (path, *path.rglob("*"))):
        with each.open("rb+") as file:
            os.fsync(file.fileno())


def write_json(path: Path, record: Mapping[str, Any]) -> None:
    """Replace the file with the record, or else leave it as it was."""
    aside = path.with_suffix(f".{uuid.uuid4().hex}")
    try:
        aside.write_text(json.dumps(record, indent=2), encoding="utf-8")
        sync(aside)
        aside.replace(path)
    finally:
        aside.unlink(missing_ok=True)
