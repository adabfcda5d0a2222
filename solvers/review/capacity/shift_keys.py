"""Generation shift keys (BZR Art. 6(6))."""

import numpy as np

from solvers.arrays import Array, shares, totals
from solvers.notes import Notes
from solvers.review.model import Model
from solvers.review.system import Schedule, System
from solvers.review.zones import Zones

_NO_WEIGHT = 1e-6


def shift_keys(
    system: System,
    zones: Zones,
    base_case: Schedule,
    method: str,
    static: dict[str, Array],
    notes: Notes,
) -> Array:
    """Each node's share of a change in its zone's position, within its synchronous area."""
    weights = {"generation": _generation(system, base_case), **static}
    return keys_by_weight(zones, system.hours, method, weights, notes)


def static_weights(model: Model) -> dict[str, Array]:
    """The `capacity` by node, and the `given` weights."""
    given, weights = model.tables["shift_keys"], np.zeros(len(model.grid.nodes))
    weights[model.grid.node_of(given["node"])] = given["weight"].to_numpy()
    return {"capacity": model.capacity_mw, "given": weights}


def keys_by_weight(
    zones: Zones, hours: int, method: str, weights: dict[str, Array], notes: Notes
) -> Array:
    """Where a key has no weight in a zone, the capacity key takes over, and then the flat one."""
    weights = {"flat": np.ones(len(zones.of_node)), **weights}
    wanted = method if method in ("generation", "capacity", "flat") else "given"
    chain = [wanted] if wanted == "flat" else list(dict.fromkeys([wanted, "capacity", "flat"]))

    keys = np.zeros((hours, len(zones.of_node)))
    unkeyed = np.ones((hours, zones.parts), bool)
    has_choice = np.bincount(zones.part_of_node) > 1
    for name in chain:
        weight = np.broadcast_to(weights[name], keys.shape)
        taken = unkeyed & (totals(weight, zones.part_of_node, zones.parts) > _NO_WEIGHT)
        keys += taken[:, zones.part_of_node] * shares(weight, zones.part_of_node, zones.parts)
        unkeyed &= ~taken
        if name != wanted:
            notes.listing(
                "fall_back",
                "Shift keys",
                f"In MTUs where the {wanted} key has no weight, the {name} key is used for",
                zones.names.gather(np.unique(zones.part_zone[taken.any(axis=0) & has_choice])),
            )
    return keys


def generation_keys(system: System, zones: Zones, schedule: Schedule, otherwise: Array) -> Array:
    """Keys that follow this schedule's own output, in each zone that has any."""
    generation, part = _generation(system, schedule), zones.part_of_node
    generates = totals(generation, part, zones.parts) > _NO_WEIGHT
    return np.where(generates[:, part], shares(generation, part, zones.parts), otherwise)


def _generation(system: System, schedule: Schedule) -> Array:
    generation = system.by_node(system.generators, np.maximum(schedule.output_mw, 0.0))
    return generation + system.by_node(system.stores, np.maximum(schedule.store_mw, 0.0))


def zonal_ptdfs(sensitivity: Array, zones: Zones, keys: Array) -> Array:
    """MTU x row x zone: the flow per MW of the zone's position (BZR Art. 6(12))."""
    ptdfs = np.empty((zones.count, len(keys), len(sensitivity)))
    for zone in range(zones.count):
        nodes = np.flatnonzero((zones.of_node == zone) & keys.any(axis=0))
        ptdfs[zone] = keys[:, nodes] @ sensitivity[:, nodes].T
    return ptdfs.transpose(1, 2, 0)
