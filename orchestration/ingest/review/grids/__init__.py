"""Grid models in any format that we read, told apart by their content."""

import re
from pathlib import Path
from typing import Literal

import polars as pl

from orchestration.errors import InputError
from orchestration.ingest.files.archives import ZIP_STARTS
from orchestration.ingest.files.text import require_file
from orchestration.ingest.files.xml_documents import is_xml
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.grids import rts_gmlc
from orchestration.ingest.review.grids.matpower import read_matpower
from orchestration.ingest.review.grids.powsybl import read_powsybl
from orchestration.ingest.review.grids.powsybl_files import UCTE_START, model_paths
from orchestration.ingest.review.grids.snapshot import snapshot_tables
from orchestration.ingest.review.pypsa_network import network_tables, read_network
from orchestration.ingest.review.pypsa_network.files import (
    network_paths,
    no_snapshots,
    read_snapshots,
)
from orchestration.ingest.review.pypsa_network.snapshots import hourly_mtus

Format = Literal["pypsa", "matpower", "powsybl", "rts_gmlc"]

_HEAD_BYTES = 1024**2
_NETCDF_STARTS = (b"CDF", b"\x89HDF")


def read_grid(path: Path, min_voltage_kv: float, notes: Notes) -> dict[str, pl.DataFrame]:
    """The grid, its units, loads and series as catalogue tables, still without a scenario.

    Where the format gives countries, `nodes` has the column `country`.
    """
    match _format_of(path):
        case "pypsa":
            return read_network(path, min_voltage_kv, notes)
        case "rts_gmlc":
            return network_tables(rts_gmlc.read_source_tables(path, notes), min_voltage_kv, notes)
        case "matpower":
            return snapshot_tables(read_matpower(path, notes), min_voltage_kv, notes)
        case "powsybl":
            return snapshot_tables(read_powsybl(path, notes), min_voltage_kv, notes)


def grid_mtus(path: Path, notes: Notes) -> pl.Series:
    """The grid's MTUs, without reading the rest."""
    match _format_of(path):
        case "pypsa":
            return hourly_mtus(read_snapshots(path, notes), notes)
        case "rts_gmlc":
            return hourly_mtus(rts_gmlc.snapshots(path, notes), notes)
        case _:
            return hourly_mtus(no_snapshots(path), notes)


def grid_paths(path: Path) -> list[Path]:
    """Every file that `read_grid` reads."""
    if not path.is_dir():
        return [path]
    listers = {"pypsa": network_paths, "rts_gmlc": rts_gmlc.source_paths, "powsybl": model_paths}
    return listers[_format_of(path)](path)


def _format_of(path: Path) -> Format:
    if path.is_dir():
        if rts_gmlc.is_source_folder(path):
            return "rts_gmlc"
        return "powsybl" if model_paths(path) and not network_paths(path) else "pypsa"
    require_file(path)
    with path.open("rb") as file:
        head = file.read(_HEAD_BYTES)
    # Without its zero bytes, the ASCII in UTF-16 can be searched as it is.
    text = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe").decode("latin-1")
    if head.startswith(_NETCDF_STARTS):
        return "pypsa"
    if head.startswith(ZIP_STARTS) or is_xml(head) or UCTE_START.match(text):
        return "powsybl"
    if re.search(r"\w\.(bus|baseMVA)\s*=", text):
        return "matpower"
    if path.suffix.lower() == ".nc":
        return "pypsa"
    cure = "Give a PyPSA network, a MATPOWER case as text, or a CGMES, UCTE-DEF or XIIDM model."
    raise InputError.at(path, "this is not a grid in a format that we read", cure)
