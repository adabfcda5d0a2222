"""The study's load flow, as an offset on the DC flows around one schedule (BZR Art. 8(2))."""

from dataclasses import replace

import numpy as np

from solvers.arrays import Array, shares, totals
from solvers.errors import SolveError
from solvers.grid.ac import ac_flows
from solvers.grid.losses import loss_offsets, resistance_pu
from solvers.notes import Notes
from solvers.review.settings import NetworkSettings
from solvers.review.system import Schedule, System, injections

_ASSUMED = {
    "dc_losses": "The load flow is DC with losses.",
    "ac": "The load flow is AC in the N state. Nodes with a unit or an HVDC converter hold their "
    "nominal voltage without reactive limits, loads take no reactive power, and ratings limit "
    "active power only.",
}


def with_load_flow(
    system: System, schedule: Schedule, network: NetworkSettings, notes: Notes
) -> System:
    """The system with the `flow_offset_mw` that losses or AC add to this schedule's DC flows."""
    if network.load_flow == "dc":
        return system
    grid, injected = system.grid, injections(system, schedule)
    _check_resistances(system, notes)
    dc_flow_mw = grid.element_flows(injected)[:, : len(grid.branches)]
    cover_share = _cover_shares(system, schedule)
    if network.load_flow == "dc_losses":
        offset = loss_offsets(grid, dc_flow_mw, cover_share)
    else:
        held = np.r_[system.generators.node, system.stores.node, grid.link_from, grid.link_to]
        offset = ac_flows(grid, injected, cover_share, np.isin(grid.node_points, held)) - dc_flow_mw
        if len(failed := system.times[np.isnan(offset).any(axis=1)]):
            raise SolveError(
                f"the AC load flow does not converge in {len(failed)} of {system.hours} MTUs, "
                f"first at {np.datetime_as_string(failed[0], 'm')}. Check the impedances, or set "
                "network.load_flow to dc_losses: a review uses one method throughout"
            )
    notes.add(
        "assumed",
        "Load flow",
        f"{_ASSUMED[network.load_flow]} Running generators cover the losses pro rata, at no cost. "
        "What this adds to the DC flows is found once per MTU, and held through redispatch.",
    )
    return replace(system, flow_offset_mw=offset)


def _cover_shares(system: System, schedule: Schedule) -> Array:
    """Each node's share of its area's generation, or an even one where nothing generates."""
    grid = system.grid
    output = system.by_node(system.generators, np.maximum(schedule.output_mw, 0.0))
    is_idle = totals(output, grid.island, grid.islands)[:, grid.island] < 1e-6
    return shares(np.where(is_idle, 1.0, output), grid.island, grid.islands)


def _check_resistances(system: System, notes: Notes) -> None:
    resistance, names = resistance_pu(system.grid), system.grid.branches["element"]
    if len(unknown := names.filter(np.isnan(resistance))):
        raise SolveError(
            f"the grid gives no resistance for branch '{unknown[0]}'. Give resistances, or set "
            "network.load_flow to dc"
        )
    if lossless := int((resistance == 0).sum()):
        message = f"Branches with a resistance of 0 lose nothing: {lossless} of {len(names)}."
        notes.add("assumed", "Branches without resistance", message)
