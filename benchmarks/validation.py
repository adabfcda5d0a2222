"""The row of forecast validation."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import command, reference_data
from benchmarks.rows import Row, against_yardstick

NORDIC_BORDERS = {
    "DK1": ("DK2", "NO2", "SE3"),
    "DK2": ("SE4",),
    "FI": ("NO4", "SE1", "SE3"),
    "NO1": ("NO2", "NO3", "NO5", "SE3"),
    "NO2": ("NO5",),
    "NO3": ("NO4", "NO5", "SE2"),
    "NO4": ("SE1", "SE2"),
    "SE1": ("SE2",),
    "SE2": ("SE3",),
    "SE3": ("SE4",),
}
FIRST_DAY, LAST_DAY = "2022-01-02", "2023-12-31"


def write_platform(folder: Path) -> None:
    settings = {
        "name": "All Nordic borders",
        "rules": "nordic",
        "start": FIRST_DAY,
        "borders": [[zone, other] for zone, others in NORDIC_BORDERS.items() for other in others],
        "prices": str(reference_data().resolve() / "data/balancing/da_prices_38_zones"),
    }
    # JSON is YAML too.
    (folder / "platform.yaml").write_text(json.dumps(settings), encoding="utf-8")


def two_years() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        write_platform(Path(folder))
        measured = command("validate", folder, "--day", FIRST_DAY, "--to", LAST_DAY)
    work = "Two years of forecast validation on all Nordic borders, files to report"
    yield against_yardstick(work, measured, 2)


ROWS = {"validation": two_years}
