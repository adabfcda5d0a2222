"""The two ways in which PyPSA saves a network, read into one shape."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from orchestration.errors import InputError
from orchestration.ingest.files.limits import require_small_unpacked
from orchestration.ingest.files.tables import Table, read_table
from orchestration.ingest.files.text import require_file
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.pypsa_network.reference import attributes, component_lists

INDEX = "(index)"
"""The column of a series table that says which snapshot a row is for."""

_EXPORT_CURE = "Give a PyPSA network, as written by export_to_netcdf or export_to_csv_folder."
_HEADERS = {
    **dict.fromkeys(("lines", "transformers", "links"), ("bus0", "bus1")),
    **dict.fromkeys(("generators", "storage_units", "loads"), ("bus",)),
}


@dataclass(frozen=True)
class NetworkFiles:
    """A network as saved. Each static table has its names in the column `name`."""

    path: Path
    snapshots: Table
    static: dict[str, Table] = field(default_factory=dict)
    series: dict[tuple[str, str], Table] = field(default_factory=dict)
    """By component list and attribute: one column per component, one row per snapshot."""
    unread: list[str] = field(default_factory=list)


def network_paths(path: Path) -> list[Path]:
    """The files that make up a network."""
    if not path.is_dir():
        return [path]
    lists = {"snapshots", "investment_periods", "scenarios", *component_lists()}
    return sorted(file for file in path.glob("*.csv") if file.stem.partition("-")[0] in lists)


def read_snapshots(path: Path, notes: Notes) -> Table:
    """Only the snapshots, with their times in the column `snapshot`, and their weightings."""
    if path.is_dir():
        return _csv_snapshots(path, notes)
    with _netcdf(path) as dataset:
        return _netcdf_snapshots(path, dataset)


def read_network_files(path: Path, notes: Notes) -> NetworkFiles:
    """Every table of the network."""
    files = _from_csv_folder(path, notes) if path.is_dir() else _from_netcdf(path)
    if "buses" not in files.static or files.static["buses"].frame.is_empty():
        raise InputError.at(path, "the network has no buses", _EXPORT_CURE)
    return files


def no_snapshots(path: Path) -> Table:
    """The single, undated snapshot of a grid without series."""
    return Table(path, pl.DataFrame({"snapshot": ["now"]}))


def _refuse_scenarios(path: Path) -> InputError:
    cure = "Export one of them as a network of its own, with get_scenario."
    return InputError.at(path, "the network holds several stochastic scenarios", cure)


def _first_column_as(table: Table, name: str) -> Table:
    if name in table.frame:
        return table
    return replace(table, frame=table.frame.rename({table.frame.columns[0]: name}))


def _csv_snapshots(folder: Path, notes: Notes) -> Table:
    if not (folder / "snapshots.csv").exists():
        return no_snapshots(folder)
    table = read_table(folder / "snapshots.csv", (), ["snapshot"], notes=notes, keep_others=True)
    return _first_column_as(table, "snapshot")


def _from_csv_folder(folder: Path, notes: Notes) -> NetworkFiles:
    if (folder / "scenarios.csv").exists():
        raise _refuse_scenarios(folder)
    files = NetworkFiles(folder, _csv_snapshots(folder, notes))
    paths = network_paths(folder)
    files.unread.extend(
        file.name
        for file in sorted(folder.glob("*.csv"))
        if file not in paths and file.name != "network.csv"
    )
    for path in paths:
        list_name, _, attribute = path.stem.partition("-")
        if list_name == "snapshots":
            continue
        if list_name not in component_lists() or "-" in attribute:
            files.unread.append(path.name)
        elif attribute:
            table = read_table(path, (), notes=notes, keep_others=True)
            files.series[list_name, attribute] = _first_column_as(table, INDEX)
        elif list_name in ("shapes", "sub_networks"):
            # Neither bears on a result, and an outline can be too long for a cell.
            files.unread.extend([path.name] if list_name == "shapes" else [])
        else:
            required = _HEADERS.get(list_name, ())
            known = [*attributes(list_name)]
            table = read_table(path, required, known, notes=notes, keep_others=True)
            files.static[list_name] = _first_column_as(table, "name")
    return files


@contextmanager
def _netcdf(path: Path) -> Iterator[Any]:
    require_file(path)
    with warnings.catch_warnings():
        # Cython's harmless remark on the NumPy that the netCDF4 wheel was built with.
        warnings.filterwarnings("ignore", "numpy.ndarray size changed")
        import netCDF4  # noqa: F401
        import xarray

    try:
        with xarray.open_dataset(path, engine="netcdf4") as dataset:
            require_small_unpacked(path, dataset.nbytes)
            yield dataset
    except (OSError, RuntimeError):
        raise InputError.at(path, "this is not a readable netCDF file", _EXPORT_CURE) from None


def _column(name: str, values: np.ndarray) -> pl.Series:
    if values.dtype.kind in "OUS":
        return pl.Series(name, [None if cell != cell else str(cell) for cell in values], pl.String)
    if values.dtype.kind == "M":
        return pl.Series(name, values.astype("datetime64[us]"))
    return pl.Series(name, values)


def _netcdf_snapshots(path: Path, dataset: Any) -> Table:
    if "snapshots" not in dataset.variables:
        return no_snapshots(path)
    columns = {"snapshot": dataset["snapshots"].values} | {
        name.removeprefix("snapshots_"): variable.values
        for name, variable in dataset.data_vars.items()
        if name.startswith("snapshots_")
    }
    return Table(path, pl.DataFrame([_column(*column) for column in columns.items()]))


def _from_netcdf(path: Path) -> NetworkFiles:
    with _netcdf(path) as dataset:
        if "scenario" in dataset.dims:
            raise _refuse_scenarios(path)
        files = NetworkFiles(path, _netcdf_snapshots(path, dataset))
        static = {
            name: [_column("name", dataset[f"{name}_i"].values).cast(pl.String)]
            for name in component_lists()
            if f"{name}_i" in dataset.variables
        }
        for name, variable in dataset.data_vars.items():
            owner = next((owner for owner in static if name.startswith(f"{owner}_")), "")
            attribute = name.removeprefix(f"{owner}_")
            if variable.dims == (f"{owner}_i",) and attribute != "name":
                static[owner].append(_column(attribute, variable.values))
            elif owner and set(variable.dims) == {"snapshots", f"{name}_i"}:
                table = _netcdf_series(path, name, variable)
                files.series[owner, attribute.removeprefix("t_")] = table
            elif variable.size and not name.startswith("snapshots_"):
                files.unread.append(name)
    files.static.update({name: Table(path, pl.DataFrame(cells)) for name, cells in static.items()})
    return files


def _netcdf_series(path: Path, name: str, variable: Any) -> Table:
    names = [str(item).strip() for item in variable[f"{name}_i"].values]
    if len(set(names)) < len(names):
        twice = next(item for item in names if names.count(item) > 1)
        raise InputError.at(path, f"'{twice}' appears twice in {name}", "Give each its own name.")
    values = variable.transpose(f"{name}_i", "snapshots").values
    return Table(path, pl.DataFrame([_column(*item) for item in zip(names, values, strict=True)]))
