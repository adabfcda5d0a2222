"""PyPSA networks, as netCDF or as a folder of CSV files.

The files are read directly, with the defaults and standard types that the installed PyPSA ships.
Its own importer takes seconds to load, turns the names `001` and `NA` in CSV into 1 and nothing,
and asks the internet for a newer release.
"""

from pathlib import Path

import polars as pl

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.pypsa_network import branches, buses, units
from orchestration.ingest.review.pypsa_network.commitment import commitments
from orchestration.ingest.review.pypsa_network.components import Component
from orchestration.ingest.review.pypsa_network.files import NetworkFiles, read_network_files
from orchestration.ingest.review.pypsa_network.lifetimes import lifetimes
from orchestration.ingest.review.pypsa_network.snapshots import hourly_mtus, note_weightings
from orchestration.ingest.review.pypsa_network.unmodelled import note_attributes, note_components
from orchestration.ingest.review.series import SeriesPool, mtu_table

_MODELLED = ("buses", "lines", "transformers", "links", "generators", "storage_units", "loads")


def read_network(path: Path, min_voltage_kv: float, notes: Notes) -> dict[str, pl.DataFrame]:
    """The grid, its units, loads and series as catalogue tables, still without a scenario."""
    return network_tables(read_network_files(path, notes), min_voltage_kv, notes)


def network_tables(
    files: NetworkFiles, min_voltage_kv: float, notes: Notes
) -> dict[str, pl.DataFrame]:
    """As `read_network`, for a network that is in PyPSA's terms already."""
    mtus = hourly_mtus(files.snapshots, notes)
    note_weightings(files.snapshots, notes)
    parts = {name: Component.of(name, files, mtus, notes).active() for name in _MODELLED}
    parts = buses.electrical_part(parts)
    pool = SeriesPool()
    tables = {
        "mtus": mtu_table(mtus),
        "nodes": buses.nodes(parts["buses"]),
        "branches": branches.ac_branches(parts, files, min_voltage_kv, pool),
        "links": branches.links(parts["links"], pool),
        "generators": units.generators(parts["generators"], files, pool),
        "commitments": commitments(parts["generators"], pool),
        "stores": units.stores(parts["storage_units"], pool),
        "loads": units.loads(parts["loads"], pool),
    }
    tables |= lifetimes(parts)
    for part in parts.values():
        note_attributes(part)
    note_components(files, _MODELLED, notes)
    return tables | {"series": pool.frame(mtus)}
