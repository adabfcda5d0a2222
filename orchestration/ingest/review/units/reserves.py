"""Reserve requirements, and the units that can hold them (BZR Art. 4(3))."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import numpy as np
import polars as pl

from orchestration.catalogue import FIELDS
from orchestration.ingest.files.tables import Table
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.units.hourly import Hourly
from orchestration.ingest.review.units.selection import amounts, note_units, read_rows

_DIRECTIONS = {"up": ["up"], "down": ["down"], "both": ["up", "down"]}
_KEY = ("area", "reserve", "direction")


def resolve_holders(
    tables: Mapping[str, pl.DataFrame], are_required: bool, notes: Notes
) -> dict[str, pl.DataFrame]:
    """`holds_reserves` of every unit: by default, committable generators and stores do."""
    committable = pl.col("unit").is_in(tables["commitments"]["unit"].to_list())
    resolved, assumed = {}, []
    for name, default in (("generators", committable), ("stores", pl.lit(True))):
        given = pl.col("holds_reserves") if "holds_reserves" in tables[name] else pl.lit(None)
        resolved[name] = tables[name].with_columns(holds_reserves=pl.coalesce(given, default))
        assumed.append(tables[name].filter(given.is_null() & default)["unit"])
    if are_required:
        statement = "With no holds_reserves given, committable generators and stores hold reserves"
        note_units(notes, pl.concat(assumed), "assumed", "Reserves", statement)
    return resolved


def read_reserves(
    path: Path, tables: Mapping[str, pl.DataFrame], hourly: Hourly, notes: Notes
) -> pl.DataFrame:
    """A requirement is one row without `mtu_start`, or one row for each hour."""
    table = read_rows(path, [*_KEY, "reserve_mw"], ["mtu_start"], notes)
    cased = (pl.col("reserve").str.to_uppercase(), pl.col("direction").str.to_lowercase())
    table = replace(
        table, frame=table.frame.cast(dict.fromkeys(_KEY, pl.String)).with_columns(cased)
    )
    area = _areas(table, tables, notes)
    reserve = table.names_from("reserve", FIELDS["reserve"].choices, "a type of reserve")
    direction = table.names_from("direction", _DIRECTIONS, "a direction")
    reserve_mw = amounts(table, "reserve_mw")
    is_hourly = table.timestamps("mtu_start", optional=True).is_not_null()
    names = area + " " + reserve + " " + direction
    by_hour = {}
    if is_hourly.any():
        by_hour = hourly.read(
            table.filter(is_hourly), *(s.filter(is_hourly) for s in (reserve_mw, names))
        )

    found = {}
    is_first_hour = (names + is_hourly.cast(pl.String)).is_first_distinct()
    for row in (~is_hourly | is_first_hour).arg_true():
        for way in _DIRECTIONS[direction[row]]:
            key = (area[row], reserve[row], way)
            if key in found:
                cure = "Give it in one row without mtu_start, or in one row for each hour."
                raise table.error(row, "direction", f"'{' '.join(key)}' is given twice", cure)
            constant = np.full(len(hourly.mtus), reserve_mw[row])
            found[key] = by_hour[names[row]] if is_hourly[row] else constant
    columns = hourly.columns(np.array([*found.values()]).T, [*map(" ".join, found)], "reserve")
    return pl.DataFrame(list(found), schema=_KEY, orient="row").with_columns(**columns)


def _areas(table: Table, tables: Mapping[str, pl.DataFrame], notes: Notes) -> pl.Series:
    nodes = tables["nodes"]
    countries, market_nodes = (
        {name: set(part["node"]) for (name,), part in nodes.drop_nulls(key).group_by(key)}
        if key in nodes
        else {}
        for key in ("country", "market_node")
    )
    members = countries | market_nodes
    area = table.names_from("area", sorted(members), "a country or market node of the zones table")
    unclear = [name for name in countries if countries[name] != members[name]]
    problem = "'{}' is a country, and a market node with other nodes"
    table.refuse(area.is_in(unclear), "area", problem, "Rename the market node.")

    holding = {
        node
        for name in ("generators", "stores")
        for node in tables[name].filter("holds_reserves")["node"]
    }
    bare = [name for name, own in members.items() if not own & holding]
    table.refuse(
        area.is_in(bare) & (table.numbers("reserve_mw") > 0),
        "area",
        "no unit in '{}' holds reserves",
        "Set holds_reserves for some in units.parameters, or remove the requirement.",
    )
    for one, other in combinations(area.unique(maintain_order=True), 2):
        if members[one] & members[other]:
            message = f"'{one}' and '{other}' overlap, and a unit in both counts towards both."
            notes.add("assumed", "Reserves", message)
    return area
