"""Reserves that are held back from the dispatch (BZR Art. 4(3), 7(5)(j), 9(7))."""

import numpy as np

from solvers.arrays import Array, Index
from solvers.review.dispatch import Dispatch, Entries, RowKind
from solvers.review.fleet import Fleet
from solvers.review.rooms import Room
from solvers.review.settings import MarketSettings
from solvers.review.storage import Storage
from solvers.review.system import Schedule, System, Units


def hold_reserves(
    dispatch: Dispatch, system: System, fleet: Fleet, stores: Storage, market: MarketSettings
) -> None:
    """The room that an area's holders leave + what is missing >= its requirement."""
    reserves, hour = system.reserves, np.arange(system.hours)
    penalty = market.reserve_penalty_eur_per_mw_h or market.voll_eur_per_mwh / 2
    for way in np.unique(reserves.way):
        rooms = [(system.generators, each[way]) for each in fleet.rooms()]
        rooms.append((system.stores, _store_room(dispatch, system, stores, way)))
        for number in np.flatnonzero(reserves.way == way).tolist():
            # What no schedule could hold would only add a constant to the cost.
            needed = np.minimum(reserves.required_mw[:, number], _ranges(system, number))
            missing = dispatch.add_variables(hour, 0.0, needed, penalty, from_start=True)
            entries: list[Entries] = [(hour, missing, 1.0)]
            for units, room in rooms:
                holds = _holders(system, units, number)[room.members]
                needed = needed - room.constant[:, holds].sum(axis=1)
                for variables, factor in room.terms:
                    weights = np.broadcast_to(factor, variables.shape)[:, holds]
                    entries.append((hour[:, None], variables[:, holds], weights))
            dispatch.add_sums(needed, entries, np.inf, RowKind.WIDE)


def rooms_mw(system: System, schedule: Schedule) -> tuple[tuple[Array, Array], tuple[Array, Array]]:
    """The upward and downward room that a schedule leaves each generator, and each store."""
    stores = system.stores
    on = np.ones_like(schedule.output_mw)
    on[:, system.commitments.generator] = schedule.on_share
    empty_mwh = stores.figure("energy_capacity_mwh") - schedule.level_mwh
    generating = (
        system.available_mw * on - schedule.output_mw,
        schedule.output_mw - system.floor_mw * on,
    )
    storing = (
        np.minimum(
            stores.upper_mw - schedule.store_mw,
            schedule.level_mwh * stores.figure("discharge_efficiency_share"),
        ),
        np.minimum(schedule.store_mw - stores.lower_mw, empty_mwh * _per_mwh_stored(system)),
    )
    return generating, storing


def held_mw(system: System, schedule: Schedule) -> Array:
    """What a schedule holds of each requirement."""
    stores, reserves = system.stores, system.reserves
    generating, storing = rooms_mw(system, schedule)
    held = np.zeros_like(reserves.required_mw)
    for number, way in enumerate(reserves.way):
        held[:, number] = generating[way] @ _holders(system, system.generators, number)
        held[:, number] += storing[way] @ _holders(system, stores, number)
    return np.clip(held, 0.0, reserves.required_mw)


def _per_mwh_stored(system: System) -> Array:
    """A store that cannot charge at all can still hold back what it discharges."""
    efficiency = system.stores.figure("charge_efficiency_share")
    return 1.0 / np.where(efficiency > 0, efficiency, 1.0)


def _holders(system: System, units: Units, number: int) -> np.ndarray:
    return units.flag("holds_reserves") & np.isin(units.node, system.reserves.nodes[number])


def _ranges(system: System, number: int) -> Array:
    stores = system.stores
    generating = (system.available_mw - system.floor_mw) @ _holders(
        system, system.generators, number
    )
    return generating + (stores.upper_mw - stores.lower_mw) @ _holders(system, stores, number)


def _store_room(dispatch: Dispatch, system: System, variables: Storage, way: Index) -> Room:
    """room <= unused power, and room <= what the level allows for an hour."""
    stores = system.stores
    holds = np.flatnonzero(stores.flag("holds_reserves"))
    lower, upper = stores.lower_mw[:, holds], stores.upper_mw[:, holds]
    room = dispatch.add_variables(np.arange(system.hours)[:, None], 0.0, upper - lower)
    sign, level = (-1.0 if way else 1.0), variables.level[:, holds]
    power = [(variables.discharge[:, holds], sign), (variables.charge[:, holds], -sign)]
    dispatch.add_rows(-np.inf, [(room, 1.0), *power], -lower if way else upper)
    if way:
        per_mwh = _per_mwh_stored(system)[holds]
        size = stores.figure("energy_capacity_mwh")[holds]
        dispatch.add_rows(-np.inf, [(room, 1.0), (level, per_mwh)], per_mwh * size)
    else:
        per_mwh = stores.figure("discharge_efficiency_share")[holds]
        dispatch.add_rows(-np.inf, [(room, 1.0), (level, -per_mwh)], 0.0)
    return Room(holds, np.zeros(upper.shape), [(room, 1.0)])
