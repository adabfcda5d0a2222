"""A grid at one moment, whatever its format, and its way into the catalogue's tables."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import polars as pl
from scipy.cluster.hierarchy import DisjointSet

from orchestration.errors import InputError
from orchestration.ingest.files.tables import Table
from orchestration.ingest.notes import Notes, Topic
from orchestration.ingest.review.grids.elements import Branch, Generator, Link, Load, Node
from orchestration.ingest.review.pypsa_network import network_tables
from orchestration.ingest.review.pypsa_network.files import NetworkFiles, no_snapshots
from orchestration.ingest.wording import listing


@dataclass
class Snapshot:
    """What is in service."""

    path: Path
    nodes: list[Node] = field(default_factory=list)
    branches: list[Branch] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    generators: list[Generator] = field(default_factory=list)
    loads: list[Load] = field(default_factory=list)
    has_costs: bool = False
    """Without costs, a generator's `max_output_mw` is its set-point."""

    def connections(self) -> list[tuple[str, str]]:
        """The two nodes of each branch and link."""
        elements: list[Branch | Link] = [*self.branches, *self.links]
        return [(element.from_node, element.to_node) for element in elements]


def note_each(notes: Notes, topic: Topic, subject: str, text: str, names: Sequence[str]) -> None:
    """Record a statement with the names that it concerns, if there are any."""
    if names:
        notes.add(topic, subject, f"{text}. This concerns {len(names):,}: {listing(names)}.")


def snapshot_tables(grid: Snapshot, min_voltage_kv: float, notes: Notes) -> dict[str, pl.DataFrame]:
    """The tables of `read_grid`. Nodes and injections take the PyPSA reader's way and checks."""
    if not grid.nodes:
        raise InputError.at(grid.path, "the grid has no nodes", "Check that the file is whole.")
    grid = grid if grid.has_costs else _at_set_points(grid, notes)
    # What that reader says of PyPSA's defaults does not apply here.
    shared = Notes()
    tables = network_tables(_in_pypsa_terms(grid), min_voltage_kv, shared)
    for topic, subject, message in shared.rows:
        if subject not in ("Marginal costs", "Loads without demand", "CO2 emissions"):
            notes.add(topic, subject, message)
    notes.add("left_out", "CO2 emissions", "The grid's format gives no emissions.")
    tables["branches"] = _branches(grid, tables["branches"].schema, min_voltage_kv, notes)
    if any(countries := [node.country for node in grid.nodes]):
        tables["nodes"] = tables["nodes"].with_columns(
            country=pl.Series(countries, dtype=pl.String)
        )
    return tables


def _at_set_points(grid: Snapshot, notes: Notes) -> Snapshot:
    """With no costs there is no merit order, so units offer their set-points, scaled to load."""
    consuming = [unit for unit in grid.generators if unit.max_output_mw < 0]
    text = "A negative set-point is taken as a load"
    note_each(notes, "assumed", "Consuming units", text, [unit.name for unit in consuming])
    loads = grid.loads + [Load(f"{u.name} intake", u.node, -u.max_output_mw) for u in consuming]

    islands = DisjointSet(node.name for node in grid.nodes)
    for start, end in grid.connections():
        islands.merge(start, end)

    def by_island(amounts: Iterable[tuple[str, float]]) -> dict[str, float]:
        sums = dict.fromkeys(islands, 0.0)
        for node, mw in amounts:
            sums[islands[node]] += mw
        return sums

    supply = by_island((unit.node, max(unit.max_output_mw, 0)) for unit in grid.generators)
    demand = by_island((load.node, load.load_mw) for load in loads)
    generators = []
    for unit in grid.generators:
        island, mw = islands[unit.node], max(unit.max_output_mw, 0)
        mw *= max(demand[island], 0) / supply[island] if mw else 0
        generators.append(unit._replace(max_output_mw=mw, capacity_mw=max(unit.capacity_mw, mw)))
    message = (
        "The grid gives no costs, so its own generators offer their set-points at no cost, scaled "
        f"in each island to meet load without losses: {sum(supply.values()):,.1f} MW for a load of "
        f"{sum(demand.values()):,.1f} MW. Unless a fleet replaces them, flows are the snapshot's, "
        "but prices and welfare mean nothing, and no unit can be redispatched upward."
    )
    notes.add("assumed", "Set-points", message)
    return replace(grid, generators=generators, loads=loads)


def _in_pypsa_terms(grid: Snapshot) -> NetworkFiles:
    lists: dict[str, tuple[Sequence[str], Sequence[tuple]]] = {
        "buses": (
            ("name", "v_nom", "x", "y"),
            [(n.name, n.voltage_kv, n.longitude_deg or 0, n.latitude_deg or 0) for n in grid.nodes],
        ),
        "loads": (("name", "bus", "p_set"), [tuple(load) for load in grid.loads]),
        "generators": (
            ("name", "bus", "carrier", "marginal_cost", "p_nom", "p_min_pu", "p_max_pu"),
            [
                (
                    u.name,
                    u.node,
                    u.technology,
                    u.marginal_cost_eur_per_mwh,
                    *_per_unit(u.min_output_mw, u.max_output_mw, u.capacity_mw),
                )
                for u in grid.generators
            ],
        ),
        "links": (
            ("name", "bus0", "bus1", "p_nom", "p_min_pu", "p_max_pu"),
            [(*link[:3], *_per_unit(link.min_flow_mw, link.max_flow_mw)) for link in grid.links],
        ),
    }
    static = {
        name: Table(grid.path, pl.DataFrame(rows, header, orient="row", infer_schema_length=None))
        for name, (header, rows) in lists.items()
        if rows
    }
    return NetworkFiles(grid.path, no_snapshots(grid.path), static)


def _per_unit(lowest: float, highest: float, capacity: float = 0.0) -> tuple[float, ...]:
    size = max(abs(lowest), abs(highest), capacity)
    return (size, lowest / size, highest / size) if size else (0.0, 0.0, 0.0)


def _branches(
    grid: Snapshot, schema: pl.Schema, min_voltage_kv: float, notes: Notes
) -> pl.DataFrame:
    voltage_kv = {node.name: node.voltage_kv for node in grid.nodes}
    text = "Left out, as both ends are one node"
    loops = [branch.element for branch in grid.branches if branch.from_node == branch.to_node]
    note_each(notes, "left_out", "Bypassed branches", text, loops)
    branches = [branch for branch in grid.branches if branch.from_node != branch.to_node]
    if bad := [branch.element for branch in branches if not abs(branch.reactance_rad_per_mw) > 0]:
        cure = "Give it a reactance. To join two nodes with no impedance, merge them."
        raise InputError.at(grid.path, f"branch {listing(bad)} has zero reactance", cure)
    rows = [
        branch._asdict()
        | {
            "voltage_kv": min(voltage_kv[branch.from_node], voltage_kv[branch.to_node]),
            "susceptance_mw_per_rad": 1 / branch.reactance_rad_per_mw,
        }
        for branch in sorted(branches, key=lambda branch: branch.kind)
    ]
    frame = pl.DataFrame({name: [row.get(name) for row in rows] for name in schema}, schema)
    unrated = frame.filter(pl.col("rating_mw").is_null())
    if len(bad := list(unrated.filter(pl.col("voltage_kv") >= min_voltage_kv)["element"])):
        cure = f"Give one, or raise network.min_voltage_kv above {min_voltage_kv:g} kV."
        raise InputError.at(grid.path, f"the monitored branch {listing(bad)} has no rating", cure)
    text = f"No rating is given, and none is needed below {min_voltage_kv:g} kV"
    note_each(notes, "assumed", "Unrated branches", text, list(unrated["element"]))
    return frame
