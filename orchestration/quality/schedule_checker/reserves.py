"""The reserves that a schedule leaves free (BZR Art. 4(3))."""

import numpy as np

from orchestration.quality.schedule_checker.faults import Faults
from orchestration.quality.schedule_checker.reading import Array, Items, Run, places, summed
from orchestration.quality.schedule_checker.schedules import Bounds, Schedule


def check_reserves(faults: Faults, bounds: Bounds, schedule: Schedule) -> None:
    """What is stored as held is what the area's units can give, up to what is required."""
    week, run = faults.week, faults.week.run
    needs = run.reserves.rows.unique("label", maintain_order=True)
    labels = needs["label"].to_list()
    if not labels:
        return
    required = summed(
        week.hourly(run.reserves, "reserve_mw", "reserve_series"),
        places(run.reserves.labels, labels),
        len(labels),
    )
    free = {
        direction: _held_at_nodes(run, run.generators, generators)
        + _held_at_nodes(run, run.stores, stores)
        for direction, (generators, stores) in _free_mw(run, bounds, schedule).items()
    }
    nodes = run.nodes.rows
    given = np.zeros_like(required)
    for place, (area, direction) in enumerate(needs.select("area", "direction").rows()):
        inside = (nodes["country"] == area) | nodes["market_node"].eq_missing(area)
        given[:, place] = free[direction][:, inside.to_numpy()].sum(axis=1)
    stored = week.arrays(
        "reserve_results",
        "area || ' ' || direction",
        labels,
        "reserve_mw, held_mw",
        f"stage = '{schedule.stage}'",
    )
    found = faults.of("reserves_are_as_stated", labels)
    found.equal("required", stored["reserve_mw"], required)
    found.equal("held", stored["held_mw"], np.minimum(given, required))


def _free_mw(run: Run, bounds: Bounds, schedule: Schedule) -> dict[str, tuple[Array, Array]]:
    """By direction, what each generator and each store can give."""
    output, stores = schedule.generators["mw"], run.stores
    power, level = schedule.stores["mw"], schedule.stores["level_mwh"]
    deliverable = level * stores.figure("discharge_efficiency_share")
    room = (stores.figure("energy_capacity_mwh") - level) / stores.figure("charge_efficiency_share")
    return {
        "up": (
            bounds.available_mw * schedule.on - output,
            np.minimum(bounds.store_max_mw - power, deliverable),
        ),
        "down": (
            output - bounds.floor_mw * schedule.on,
            np.minimum(power - bounds.store_min_mw, room),
        ),
    }


def _held_at_nodes(run: Run, units: Items, free_mw: Array) -> Array:
    return run.at_nodes(np.maximum(free_mw, 0) * units.flag("holds_reserves"), units)
