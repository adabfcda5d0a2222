"""Lines and transformers of pypowsybl, with the impedances of its own DC load flow."""

import math
from collections import Counter, defaultdict
from typing import Any

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.grids.elements import Branch, Load, Node
from orchestration.ingest.review.grids.powsybl_rows import Row, connected, rows_of
from orchestration.ingest.review.grids.snapshot import Snapshot, note_each

Limits = dict[tuple[str, str], list[tuple[str, float]]]
"""By element and side, the type and value of each permanent limit."""


def add_branches(grid: Snapshot, network: Any, nodes: dict[str, Node], notes: Notes) -> None:
    """Lines, transformers and tie lines, and what the model exchanges over its boundary."""
    limits = _permanent_limits(network)
    found: dict[str, Branch] = {}

    def two_ended(frame: Any, what: str) -> list[tuple[Row, Node, Node, float | None]]:
        results = []
        for row in connected(rows_of(frame), what, notes, "connected1", "connected2"):
            start, end = nodes[row["bus_breaker_bus1_id"]], nodes[row["bus_breaker_bus2_id"]]
            rating = _rating(limits, (row["id"], "ONE", start), (row["id"], "TWO", end))
            results.append((row, start, end, rating))
        return results

    for row, start, end, rating in two_ended(network.get_lines(all_attributes=True), "lines"):
        whole = row | {"g": row["g1"] + row["g2"], "b": row["b1"] + row["b2"]}
        found[row["id"]] = _line(row["name"], [whole], start, end, rating)
    angles = network.get_phase_tap_changer_steps()["alpha"].groupby(level="id")
    ranges = angles.agg(["min", "max"]).to_dict("index")
    frame = network.get_2_windings_transformers(all_attributes=True)
    for row, start, end, rating in two_ended(frame, "transformers"):
        found[row["id"]] = _transformer(row, start, end, rating, ranges.get(row["id"]))
    text = "Any angle between the extreme taps can be set, at the reactance of the present tap"
    shifters = [branch.element for branch in found.values() if branch.min_shift_deg is not None]
    note_each(notes, "assumed", "Phase shifter taps", text, shifters)
    found |= _boundary(grid, network, nodes, limits, notes)

    uses = Counter((branch.kind, branch.element) for branch in found.values())
    grid.branches += [
        branch if uses[branch.kind, branch.element] == 1 else branch._replace(element=key)
        for key, branch in found.items()
    ]
    message = "A rating is the lowest permanent limit, with amperes taken at the nominal voltage."
    notes.add("assumed", "Ratings", message)


def _permanent_limits(network: Any) -> Limits:
    limits: Limits = defaultdict(list)
    for row in network.get_loading_limits().reset_index().to_dict("records"):
        # The largest float stands for no limit.
        if row["acceptable_duration"] == -1 and 0 < row["value"] < 1e300:
            limits[row["element_id"], row["side"]].append((row["type"], row["value"]))
    return limits


def _rating(limits: Limits, *sides: tuple[str, str, Node]) -> float | None:
    in_mw = (
        value * (math.sqrt(3) * node.voltage_kv / 1000 if kind == "CURRENT" else 1)
        for element, side, node in sides
        for kind, value in limits.get((element, side), [])
    )
    return min(in_mw, default=None)


def _line(name: str, parts: list[Row], start: Node, end: Node, rating: float | None) -> Branch:
    base_ohm = start.voltage_kv * end.voltage_kv
    x, r, g, b = (sum(part[key] for part in parts) for key in "xrgb")
    ends = start.name, end.name
    return Branch(
        name, "line", *ends, x / base_ohm, rating, r / base_ohm, g * base_ohm, b * base_ohm
    )


def _transformer(
    row: Row, start: Node, end: Node, rating: float | None, angles: Row | None
) -> Branch:
    """PowSyBl puts the impedance on side 2, and its angle has the opposite sign to ours."""
    base_ohm = end.voltage_kv**2
    tap_ratio = end.voltage_kv / start.voltage_kv / row["rho"]
    branch = Branch(
        row["name"],
        "transformer",
        start.name,
        end.name,
        reactance_rad_per_mw=row["x_at_current_tap"] / base_ohm * tap_ratio,
        rating_mw=rating,
        resistance_pu=row["r_at_current_tap"] / base_ohm,
        shunt_conductance_pu=row["g_at_current_tap"] * base_ohm,
        shunt_susceptance_pu=row["b_at_current_tap"] * base_ohm,
        tap_ratio=tap_ratio,
        phase_shift_deg=0.0 - row["alpha"],
    )
    if angles is None or angles["min"] == angles["max"]:
        return branch
    return branch._replace(min_shift_deg=-angles["max"], max_shift_deg=-angles["min"])


def _boundary(
    grid: Snapshot, network: Any, nodes: dict[str, Node], limits: Limits, notes: Notes
) -> dict[str, Branch]:
    """Two halves that meet are one tie line. A half alone ends in a node with its exchange."""
    halves = rows_of(network.get_boundary_lines(all_attributes=True))
    live = connected(halves, "boundary lines", notes, "connected")
    inner = {row["id"]: nodes[row["bus_breaker_bus_id"]] for row in live}
    found, outer = {}, []
    for key, row in rows_of(network.get_tie_lines()).items():
        pair = row["boundary_line1_id"], row["boundary_line2_id"]
        if all(half in inner for half in pair):
            rating = _rating(limits, *((half, "NONE", inner[half]) for half in pair))
            start, end = (inner[half] for half in pair)
            found[key] = _line(row["name"], [halves[half] for half in pair], start, end, rating)
    generation = network.get_boundary_lines_generation()["target_p"].fillna(0).to_dict()
    taken = {node.name for node in grid.nodes}
    for row in (row for row in live if not row["paired"]):
        start, name = inner[row["id"]], row["pairing_key"].strip()
        end = start._replace(name=name if name and name not in taken else f"{row['id']} end")
        taken.add(end.name)
        grid.nodes.append(end)
        outer.append(end.name)
        rating = _rating(limits, (row["id"], "NONE", start))
        found[row["id"]] = _line(row["name"], [row], start, end, rating)
        if export_mw := row["p0"] - generation.get(row["id"], 0):
            grid.loads.append(Load(f"{end.name} exchange", end.name, export_mw))
    text = (
        "A boundary node with one side has its exchange as a fixed load, and the country and "
        "place of the node inside"
    )
    note_each(notes, "assumed", "Boundary nodes", text, outer)
    return found
