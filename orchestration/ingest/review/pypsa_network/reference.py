"""The tables that PyPSA ships, read without importing it."""

from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import polars as pl

from orchestration.errors import CrosszoneError


@dataclass(frozen=True)
class Attribute:
    """One attribute of a kind of component."""

    type: str
    default: str | None
    is_input: bool


@cache
def _data_folder() -> Path:
    spec = find_spec("pypsa")
    folder = Path(spec.origin).parent / "data" if spec and spec.origin else None
    if folder is None or not (folder / "component_attrs").is_dir():
        raise CrosszoneError("PyPSA's list of components is not installed. Install pypsa 1.4.")
    return folder


@cache
def component_lists() -> tuple[str, ...]:
    """`buses`, `lines` and so on."""
    return tuple(pl.read_csv(_data_folder() / "components.csv", glob=False)["list_name"])


@cache
def attributes(list_name: str) -> dict[str, Attribute]:
    """The attributes of a kind of component, by name."""
    path = _data_folder() / "component_attrs" / f"{list_name}.csv"
    table = pl.read_csv(path, infer_schema=False, glob=False, truncate_ragged_lines=True)
    return {
        row["attribute"]: Attribute(
            row["type"],
            None if row["default"] in ("n/a", "NaN", "None") else row["default"],
            not (row["status"] or "").startswith("Output"),
        )
        for row in table.iter_rows(named=True)
    }


def standard_types(list_name: str) -> pl.DataFrame:
    """The standard `line_types` or `transformer_types`, named in the first column."""
    path = _data_folder() / "standard_types" / f"{list_name}.csv"
    return pl.read_csv(path, infer_schema=False, glob=False)
