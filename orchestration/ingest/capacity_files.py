"""The user's own shift keys and NTCs (BZR Art. 6(6) and 6(18))."""

from collections.abc import Mapping
from pathlib import Path

import polars as pl

from orchestration.ingest.notes import Notes
from orchestration.ingest.tables import read_table
from orchestration.ingest.wording import counted, listing


def read_shift_keys(path: Path, grid: Mapping[str, pl.DataFrame], notes: Notes) -> pl.DataFrame:
    """A weight for each node that takes part. One file serves all configurations."""
    table = read_table(path, ["node", "weight"], notes=notes)
    nodes = grid["nodes"]["node"]
    node = table.names_from("node", nodes.to_list(), "a node of the grid")
    table.require_unique([node], "the node", "Keep one row for each node.")
    weight = table.numbers("weight")
    table.refuse(weight < 0, "weight", "the weight {} is negative", "Give 0 or more.")
    keys = pl.DataFrame([node, weight])
    weightless = (
        grid["node_zones"]
        .join(keys, "node", "left", maintain_order="left")
        .filter(pl.col("weight").sum().over("configuration", "zone") == 0)
    )
    if weightless.height:
        zone, configuration = weightless.select("zone", "configuration").row(0)
        problem = f"zone '{zone}' of configuration '{configuration}' has no node with a weight"
        raise table.error(None, "weight", problem, "Give one of its nodes a weight above 0.")
    unlisted = nodes.filter(~nodes.is_in(node.to_list()))
    if len(unlisted):
        message = (
            f"A node that {path.name} does not list takes no part in its zone's shift key. "
            f"This concerns {counted(len(unlisted), 'node')}: {listing(unlisted)}."
        )
        notes.add("assumed", "Shift keys", message)
    return keys


def read_ntcs(path: Path, grid: Mapping[str, pl.DataFrame], notes: Notes) -> pl.DataFrame:
    """NTCs by direction, for one configuration or for all that have the border."""
    table = read_table(path, ["from_zone", "to_zone", "ntc_mw"], ["configuration"], notes=notes)
    if table.frame.is_empty():
        raise table.error(
            None, None, "the file lists no NTC", "Add rows, or unset 'capacity.ntcs'."
        )
    names = grid["configurations"]["configuration"].to_list()
    zones = grid["node_zones"]["zone"].unique(maintain_order=True).to_list()
    keys = [
        table.names_from("from_zone", zones, "a zone"),
        table.names_from("to_zone", zones, "a zone"),
        table.names_from("configuration", names, "a configuration", optional=True),
    ]
    table.require_unique(keys, "the NTC", "Keep one row for each direction of a border.")
    ntc_mw = table.numbers("ntc_mw")
    table.refuse(ntc_mw < 0, "ntc_mw", "the NTC {} is negative", "Give each direction its own row.")
    borders = _ac_borders(grid)
    for index, (from_zone, to_zone, name) in enumerate(zip(*keys, strict=True)):
        if not any((from_zone, to_zone, each) in borders for each in ([name] if name else names)):
            where = f"configuration '{name}'" if name else "any configuration"
            problem = f"no line or transformer joins '{from_zone}' to '{to_zone}' in {where}"
            cure = "Correct or remove the row. An HVDC link takes its limits from the grid."
            raise table.error(index, "to_zone", problem, cure)
    return pl.DataFrame([*keys, ntc_mw])


def _ac_borders(grid: Mapping[str, pl.DataFrame]) -> set[tuple[str, str, str]]:
    zones = grid["node_zones"]
    crossings = (
        grid["branches"]
        .join(zones.rename({"node": "from_node", "zone": "from_zone"}), "from_node")
        .join(zones.rename({"node": "to_node", "zone": "to_zone"}), ["to_node", "configuration"])
        .filter(pl.col("from_zone") != pl.col("to_zone"))
    )
    return {
        *crossings.select("from_zone", "to_zone", "configuration").iter_rows(),
        *crossings.select("to_zone", "from_zone", "configuration").iter_rows(),
    }
