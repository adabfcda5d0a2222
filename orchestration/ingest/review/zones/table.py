"""The zones table: each node's country, and its zone in every configuration."""

from pathlib import Path

import polars as pl

from orchestration.ingest.files.tables import Table, read_table
from orchestration.ingest.notes import Notes
from orchestration.ingest.wording import counted, did_you_mean, listing

_NOT_CONFIGURATIONS = ("node", "country", "market_node", "(index)")


def read_zones(path: Path, status_quo: str, notes: Notes) -> tuple[Table, list[str]]:
    """The table and its configurations, the status quo first."""
    optional = ["market_node", status_quo]
    table = read_table(path, ["node", "country"], optional, notes=notes, keep_others=True)
    names = [name for name in table.frame.columns if name not in _NOT_CONFIGURATIONS]
    if status_quo not in names:
        raise table.error(
            None,
            None,
            f"there is no column '{status_quo}' with today's zones",
            f"{did_you_mean(status_quo, names)}Add it, or set 'status_quo' in study.yaml to the "
            "column that holds them.",
        )
    if twins := _twins(names):
        problem = f"the columns {listing(twins)} differ only in letter case"
        raise table.error(None, None, problem, "Rename or remove one.")
    return table, [status_quo, *(name for name in names if name != status_quo)]


def zone_tables(
    table: Table, configurations: list[str], nodes: pl.DataFrame, notes: Notes
) -> dict[str, pl.DataFrame]:
    """`configurations`, `node_zones`, and the grid's `nodes` with their countries."""
    table = rows_of_grid(table, nodes["node"], notes)
    node = table.text("node")
    country = table.text("country").str.to_uppercase()
    cure = "Give the two-letter ISO code, such as DE."
    table.refuse(~country.str.contains("^[A-Z]{2}$"), "country", "'{}' is not a country code", cure)
    places = pl.DataFrame([node, country, table.text("market_node", optional=True)])
    zones = (
        nodes.select("node")
        .join(
            pl.DataFrame({"node": node, "zone": _zones(table, name)}), "node", maintain_order="left"
        )
        .with_columns(configuration=pl.lit(name))
        for name in configurations
    )
    return {
        "configurations": pl.DataFrame({"configuration": configurations})
        .with_row_index("position", 1)
        .with_columns(is_status_quo=pl.col("position") == 1),
        "nodes": nodes.drop("country", strict=False).join(places, "node", maintain_order="left"),
        "node_zones": pl.concat(zones),
    }


def rows_of_grid(table: Table, grid_nodes: pl.Series, notes: Notes) -> Table:
    """The rows of the grid's nodes, each of which must have one."""
    listed = table.text("node")
    table.require_unique([listed], "the node", "Keep one row for each node.")
    in_grid = listed.is_in(grid_nodes.to_list())
    surplus = listed.filter(~in_grid)
    missing = grid_nodes.filter(~grid_nodes.is_in(listed.to_list()))
    if len(missing):
        cure = "Add a row for each node of the grid."
        if len(surplus):
            cure += f" Check the spelling of {listing(surplus)}, which the grid does not have."
        problem = f"no zone is given for {counted(len(missing), 'node')}: {listing(missing)}"
        raise table.error(None, "node", problem, cure)
    if len(surplus):
        message = (
            f"{table.path.name} lists {counted(len(surplus), 'node')} that the grid does not "
            f"have: {listing(surplus)}."
        )
        notes.add("ignored", "Nodes outside the grid", message)
    return table.filter(in_grid)


def _zones(table: Table, configuration: str) -> pl.Series:
    zones = table.text(configuration, optional=True)
    if zones.has_nulls():
        empty = zones.is_null()
        raise table.error(
            empty.arg_true()[0],
            configuration,
            f"no zone is given for node {listing(table.text('node').filter(empty))}",
            "Give every node a zone, or remove the column if it is not a configuration.",
        )
    if twins := _twins(zones.unique(maintain_order=True).to_list()):
        problem = f"the zones {listing(twins)} differ only in letter case"
        index = zones.index_of(twins[1])
        raise table.error(index, configuration, problem, "Spell each zone one way.")
    return zones


def _twins(names: list[str]) -> tuple[str, ...]:
    """The first two names that differ only in letter case, if there are any."""
    seen: dict[str, str] = {}
    for name in names:
        if seen.setdefault(name.casefold(), name) != name:
            return seen[name.casefold()], name
    return ()
