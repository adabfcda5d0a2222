"""Parts of a grid that cannot work as given: load without supply, and supply without load."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import polars as pl
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from orchestration.errors import InputError
from orchestration.ingest.notes import Notes
from orchestration.ingest.wording import counted, listing


def check_islands(
    path: Path, grid: Mapping[str, pl.DataFrame], notes: Notes
) -> dict[str, pl.DataFrame]:
    """Refuse load that nothing can supply. Return the tables of units without those cut off.

    A unit that can reach no load would still sell in its zone's market, so it is left out.
    """
    islands = island_labels(grid)

    def placed(name: str) -> pl.DataFrame:
        return grid[name].join(islands, "node", maintain_order="left")

    demand = placed("loads").filter(pl.col("load_mw") > 0)
    if demand.is_empty():
        raise InputError.at(path, "the grid has no load", "Add loads, with their demand in MW.")
    supplied = [
        *placed("generators").filter(pl.col("max_output_mw") > 0)["island"],
        *placed("stores").filter(pl.col("max_output_mw") > 0, pl.col("inflow_mw") > 0)["island"],
        *placed("loads").filter(pl.col("load_mw") < 0)["island"],
    ]
    dark = demand.filter(~pl.col("island").is_in(supplied))
    if dark.height:
        first = pl.col("island") == dark["island"][0]
        nodes = islands.filter(first)["node"]
        raise InputError.at(
            path,
            f"an island of {counted(len(nodes), 'node')} ({listing(nodes)}) has load "
            f"({listing(dark.filter(first)['load'])}) and no supply",
            "Connect it with a line or a link, give it a generator, or remove its load.",
        )

    has_load = pl.col("island").is_in(demand["island"].to_list())
    kept = {}
    for name, noun in (("generators", "generator"), ("stores", "storage unit")):
        units = placed(name)
        for (node,), group in units.filter(~has_load | pl.col("is_alone")).group_by(
            "node", maintain_order=True
        ):
            serves_load = group.filter(has_load).height > 0
            if serves_load and islands.height == 1:
                continue
            reason = "has no branch" if group["is_alone"][0] else "is on an island without load"
            outcome = "can serve only the node's own load" if serves_load else "is left out"
            notes.add(
                "assumed" if serves_load else "left_out",
                "Capacity cut off",
                f"Node '{node}' {reason}, so {group['capacity_mw'].sum():,.6g} MW is cut off and "
                f"{outcome}: {noun} {listing(group['unit'], None)}.",
            )
        kept[name] = units.filter(has_load).drop("island", "is_alone")
    if "commitments" in grid:
        kept["commitments"] = grid["commitments"].join(
            kept["generators"], "unit", "semi", maintain_order="left"
        )
    return kept


def island_labels(grid: Mapping[str, pl.DataFrame]) -> pl.DataFrame:
    """Number the sets of nodes that branches and working links hold together."""
    nodes = grid["nodes"]["node"]
    links = grid["links"].filter((pl.col("min_flow_mw") != 0) | (pl.col("max_flow_mw") != 0))
    position = {node: index for index, node in enumerate(nodes)}
    starts, ends = (
        np.array([position[node] for node in (*grid["branches"][end], *links[end])], dtype=int)
        for end in ("from_node", "to_node")
    )
    graph = coo_array((np.ones(len(starts)), (starts, ends)), shape=(len(nodes), len(nodes)))
    _, labels = connected_components(graph, directed=False)
    is_alone = np.bincount(labels)[labels] == 1
    return pl.DataFrame({"node": nodes, "island": labels, "is_alone": is_alone})
