"""Flows that cross-zonal trade does not cause (BZR Art. 10)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solvers.arrays import Array, Index
from solvers.grid.outages import INTACT
from solvers.review.capacity.domain import Domain
from solvers.review.security import VIOLATION_TOLERANCE_MW
from solvers.review.system import Schedule, System, injections
from solvers.review.zones import Zones


@dataclass(frozen=True)
class Selection:
    """Pairs of element and outage, and which of them to decompose in which MTU."""

    element: Index
    outage: Index
    hour: Index
    pair: Index
    sensitivity: Array


@dataclass(frozen=True)
class FlowParts:
    """One entry per selected MTU and pair, in the element's direct direction."""

    flow_mw: Array
    allocated_mw: Array
    internal_mw: Array
    phase_shifter_mw: Array
    zone_mw: Array


def select(system: System, market: Schedule, domains: Sequence[Domain]) -> Selection:
    """Each monitored element in N, each CNEC, and each overload under its worst contingency
    (BZR Art. 10(2))."""
    outages = system.outages
    count = len(outages.names)
    worst = outages.worst(
        injections(system, market), system.limit_mw, VIOLATION_TOLERANCE_MW, system.flow_offset_mw
    )
    intact = np.arange(len(outages.monitored)) * count + INTACT
    overloaded = worst.element * count + worst.outage
    cnecs = [domain.element * count + domain.outage for domain in domains]
    keys = np.unique(np.concatenate([intact, overloaded, *cnecs]))
    wanted = np.zeros((system.hours, len(keys)), bool)
    wanted[:, np.searchsorted(keys, intact)] = True
    wanted[worst.hour, np.searchsorted(keys, overloaded)] = True
    for domain, own in zip(domains, cnecs, strict=True):
        wanted[:, np.searchsorted(keys, own)] |= domain.is_selected
    element, outage = np.divmod(keys, count)
    hour, pair = np.nonzero(wanted)
    return Selection(element, outage, hour, pair, outages.sensitivity(element, outage))


def decompose(
    system: System, zones: Zones, keys: Array, schedule: Schedule, selection: Selection
) -> FlowParts:
    """Take each zone's position out by its shift keys. What its nodes then still cause is an
    internal flow on its own elements, and a loop flow on all others.

    The two methods of Art. 10(1) differ in their keys.
    """
    grid, at = system.grid, (selection.hour, selection.pair)
    sensitivity = selection.sensitivity
    injected = injections(system, schedule)
    exported = np.zeros_like(injected)
    exported[:, grid.node_points] = keys * zones.part_positions(injected)[:, zones.part_of_node]
    trade = grid.link_points[zones.border_links]
    exported[:, trade] = injected[:, trade]
    at_home = injected - exported

    point_zone = np.full(grid.points, -1)
    point_zone[grid.node_points] = zones.of_node
    point_zone[grid.losable_points] = zones.of_node[grid.losable_node]
    point_zone[grid.link_points] = zones.of_node[grid.link_from]

    def caused(values: Array, points: Index | slice) -> Array:
        return (values[:, points] @ sensitivity[:, points].T)[at]

    by_zone = [caused(at_home, np.flatnonzero(point_zone == z)) for z in range(zones.count)]
    zone_mw = np.stack(by_zone, axis=1)
    branch = system.outages.monitored[selection.element][selection.pair]
    own, other = zones.of_node[grid.from_node[branch]], zones.of_node[grid.to_node[branch]]
    return FlowParts(
        flow_mw=caused(injected, slice(None)),
        allocated_mw=caused(exported, slice(None)),
        internal_mw=np.where(own == other, zone_mw[np.arange(len(own)), own], 0.0),
        phase_shifter_mw=caused(injected, grid.shifter_points),
        zone_mw=zone_mw,
    )
