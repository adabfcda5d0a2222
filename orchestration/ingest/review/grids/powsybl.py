"""A network of pypowsybl as a snapshot: its nodes, injections and HVDC links."""

from collections import Counter
from pathlib import Path
from typing import Any

from scipy.cluster.hierarchy import DisjointSet

from orchestration.errors import InputError
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.grids.elements import Generator, Link, Load, Node
from orchestration.ingest.review.grids.powsybl_branches import add_branches
from orchestration.ingest.review.grids.powsybl_files import load_network
from orchestration.ingest.review.grids.powsybl_rows import Row, connected, rows_of
from orchestration.ingest.review.grids.snapshot import Snapshot, note_each
from orchestration.ingest.wording import listing

# What PowSyBl puts where a file gives no limit.
_NO_LIMIT_MW = 9999


def read_powsybl(path: Path, notes: Notes) -> Snapshot:
    """A CGMES, UCTE-DEF or XIIDM model, as it is switched."""
    network = load_network(path, notes)
    if len(network.get_voltage_source_converters()):
        cure = "Export its DC grids as point-to-point HVDC lines."
        raise InputError.at(path, "the model has detailed DC grids, which we do not read", cure)
    nodes = _nodes(network, notes)
    grid = Snapshot(path, list(dict.fromkeys(nodes.values())))
    add_branches(grid, network, nodes, notes)
    _add_injections(grid, network, nodes, notes)
    _add_links(grid, network, nodes, notes)

    used = {end for ends in grid.connections() for end in ends}
    used |= {unit.node for unit in grid.generators} | {load.node for load in grid.loads}
    idle = [node.name for node in grid.nodes if node.name not in used]
    note_each(notes, "left_out", "Idle nodes", "Left out, as nothing is connected", idle)
    grid.nodes = [node for node in grid.nodes if node.name in used]
    message = "Reactive power, shunts, voltage control and temporary limits are not read."
    notes.add("ignored", "Other parts of the model", message)
    return grid


def _nodes(network: Any, notes: Notes) -> dict[str, Node]:
    """By bus, its node. Buses that closed switches join are one node, with their first name."""
    buses = rows_of(network.get_bus_breaker_view_buses(all_attributes=True))
    joined = DisjointSet(buses)
    for switch in rows_of(network.get_switches(all_attributes=True)).values():
        ends = switch["bus_breaker_bus1_id"], switch["bus_breaker_bus2_id"]
        if not switch["open"] and all(end in buses for end in ends):
            joined.merge(*ends)
    levels, substations = rows_of(network.get_voltage_levels()), rows_of(network.get_substations())
    places = network.get_extensions("substationPosition").to_dict("index")
    nodes: dict[str, Node] = {}
    merged = []
    for group in joined.subsets():
        first, *others = sorted(group, key=lambda bus: buses[bus]["name"])
        level = levels[buses[first]["voltage_level_id"]]
        place = places.get(level["substation_id"], {})
        node = Node(
            buses[first]["name"],
            level["nominal_v"],
            substations.get(level["substation_id"], {}).get("country") or None,
            place.get("longitude"),
            place.get("latitude"),
        )
        nodes |= dict.fromkeys(group, node)
        merged += [f"{buses[bus]['name']} into {node.name}" for bus in others]
    note_each(notes, "assumed", "Closed switches", "A closed switch merges its nodes", merged)
    return dict(sorted(nodes.items(), key=lambda item: item[1].name))


def _add_injections(grid: Snapshot, network: Any, nodes: dict[str, Node], notes: Notes) -> None:
    def live(frame: Any, what: str, power: str) -> list[Row]:
        rows = connected(rows_of(frame), what, notes, "connected")
        if unset := [row["name"] for row in rows if row[power] != row[power]]:
            cure = "Add the steady-state hypothesis (SSH) profile."
            raise InputError.at(grid.path, f"{listing(unset)} has no active power", cure)
        return rows

    for row in live(network.get_loads(all_attributes=True), "loads", "p0"):
        grid.loads.append(Load(row["name"], nodes[row["bus_breaker_bus_id"]].name, row["p0"]))
    batteries = live(network.get_batteries(all_attributes=True), "batteries", "target_p")
    text = "A battery counts as a generator at its set-point"
    note_each(notes, "assumed", "Batteries", text, [row["name"] for row in batteries])
    units = live(network.get_generators(all_attributes=True), "generators", "target_p") + batteries
    unlimited = [row for row in units if not row["max_p"] < _NO_LIMIT_MW]
    text = "No maximum output is given, so the set-point is taken as the capacity"
    note_each(notes, "assumed", "Capacities", text, [row["name"] for row in unlimited])
    names = Counter(row["name"] for row in units)
    grid.generators += [
        Generator(
            row["name"] if names[row["name"]] == 1 else row["id"],
            nodes[row["bus_breaker_bus_id"]].name,
            row["max_p"] if row["max_p"] < _NO_LIMIT_MW else row["target_p"],
            row["target_p"],
            technology=row.get("energy_source", "battery").lower(),
        )
        for row in units
    ]


def _add_links(grid: Snapshot, network: Any, nodes: dict[str, Node], notes: Notes) -> None:
    stations = rows_of(network.get_vsc_converter_stations(all_attributes=True))
    stations |= rows_of(network.get_lcc_converter_stations(all_attributes=True))
    ranges = network.get_extensions("hvdcOperatorActivePowerRange").to_dict("index")
    lines = rows_of(network.get_hvdc_lines())
    for row in connected(lines, "HVDC lines", notes, "connected1", "connected2"):
        start, end = (
            nodes[stations[row[f"converter_station{side}_id"]]["bus_breaker_bus_id"]].name
            for side in (1, 2)
        )
        back, forth = (
            min(row["max_p"], ranges.get(row["id"], {}).get(f"opr_from_{way}", row["max_p"]))
            for way in ("cs2_to_cs1", "cs1_to_cs2")
        )
        grid.links.append(Link(row["name"], start, end, -back, forth))
    text = "A link is lossless, and the market sets its flow in place of the file's set-point"
    note_each(notes, "assumed", "HVDC", text, [link.element for link in grid.links])
