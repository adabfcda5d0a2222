"""Grid models in any format that we read, told apart by their content."""

from pathlib import Path

import polars as pl

from orchestration.ingest.notes import Notes
from orchestration.ingest.pypsa_network import read_network
from orchestration.ingest.pypsa_network.files import network_paths, read_snapshots
from orchestration.ingest.pypsa_network.snapshots import hourly_mtus


def read_grid(path: Path, min_voltage_kv: float, notes: Notes) -> dict[str, pl.DataFrame]:
    """The grid, its units, loads and series as catalogue tables, still without a scenario."""
    return read_network(path, min_voltage_kv, notes)


def grid_mtus(path: Path, notes: Notes) -> pl.Series:
    """The grid's MTUs, without reading the rest."""
    return hourly_mtus(read_snapshots(path, notes), notes)


def grid_paths(path: Path) -> list[Path]:
    """Every file that `read_grid` reads."""
    return network_paths(path) if path.is_dir() else [path]
