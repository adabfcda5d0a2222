"""The user's own shift keys (BZR Art. 6(6))."""

from collections.abc import Mapping
from pathlib import Path

import polars as pl

from orchestration.ingest.files.tables import read_table
from orchestration.ingest.notes import Notes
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
