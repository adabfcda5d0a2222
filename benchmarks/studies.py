"""Reference studies with other settings, and whole reviews of them."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import polars as pl
import yaml

from benchmarks.measure import Measured, command, study


@contextmanager
def variant(name: str, **sections: dict[str, Any]) -> Iterator[Path]:
    """The folder of a study that reads a reference study's files, with these settings changed."""
    settings = yaml.safe_load((study(name) / "study.yaml").read_text())
    settings |= {file: str(study(name) / settings[file]) for file in ("grid", "zones")}
    settings |= {section: settings.get(section, {}) | own for section, own in sections.items()}
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "study.yaml").write_text(yaml.safe_dump(settings))
        yield Path(folder)


def review(folder: Path, workers: int) -> Measured:
    with tempfile.TemporaryDirectory() as out:
        return review_into(folder, Path(out), workers)


def review_into(folder: Path, out: Path, workers: int) -> Measured:
    """From files to report, with the largest gap of any solve."""
    measured = command("review", folder, "--out", out, "--workers", str(workers))
    solves = pl.concat(map(pl.read_parquet, out.rglob("solves.parquet")), how="diagonal")
    return replace(measured, gap_share=largest_gap(solves))


def largest_gap(solves: pl.DataFrame) -> float:
    cost = pl.col("objective_eur")
    return float(solves.select(((cost - pl.col("bound_eur")) / cost.abs().clip(1)).max()).item())
