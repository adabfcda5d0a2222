"""The steps of capacity calculation for one configuration and week (BZR Art. 6)."""

import time
from dataclasses import replace

import numpy as np

from solvers.arrays import Array, Mask, totals
from solvers.notes import Notes
from solvers.review.capacity.borders import Channels, flow_based_regions, no_regions
from solvers.review.capacity.constraints import allocation_constraints
from solvers.review.capacity.domain import BaseCase, Domain, cnec_domain
from solvers.review.capacity.ntc import CNEC, Ntcs, border_ntcs, note_ntcs
from solvers.review.capacity.offered import Capacity
from solvers.review.capacity.sharing import coordinated_ntcs
from solvers.review.capacity.shift_keys import shift_keys, static_weights
from solvers.review.market import market_dispatch, valuable_shifts
from solvers.review.model import Model
from solvers.review.nodal import nodal_dispatch
from solvers.review.settings import MarketSettings
from solvers.review.system import Boundary, Schedule, Solve, System, injections, summed
from solvers.review.zones import Zones


def calculate_capacity(
    model: Model, system: System, boundary: Boundary, notes: Notes
) -> tuple[Capacity, Array, Solve]:
    """The capacity offered to the market, the shift keys, and the base case's solve, which is
    given the time of the whole calculation. The model's tables are those of one configuration."""
    started, settings, tables = time.perf_counter(), model.settings.capacity, model.tables
    zones = Zones(model.grid, tables["node_zones"])
    channels = Channels(zones, flow_based_regions(zones, settings, notes))
    ntcs = border_ntcs(system, zones, tables["ntcs"], settings)
    limits = allocation_constraints(zones, tables["allocation_constraints"], system.times, notes)
    on_ntcs = Capacity(Channels(zones, no_regions(zones)), ntcs, limits, [], system.shift_deg)
    base, solve = _base_case(model, system, on_ntcs, boundary, notes)

    from_cnecs = (ntcs.method == CNEC).any(axis=(0, 2))[: len(zones.border_from)]
    if settings.base_case == "ntc" and (from_cnecs & channels.is_flow_based).any():
        # Art. 6(18): these NTCs serve the base case, but need a first one themselves.
        first = _with_cnec_ntcs(model, system, channels, base, ntcs, from_cnecs)
        base, solve = _base_case(model, system, replace(on_ntcs, ntcs=first), boundary, notes)

    def offered(base: BaseCase) -> Capacity:
        wanted = from_cnecs & ~channels.is_flow_based
        final = _with_cnec_ntcs(model, system, channels, base, ntcs, wanted)
        shift_deg = base.injected[:, system.grid.shifter_points]
        return Capacity(channels, final, limits, _domains(model, system, channels, base), shift_deg)

    capacity = offered(base)
    if room := _shifter_room(system, capacity, settings.phase_shifter_share, notes):
        injected = base.injected.copy()
        moves = valuable_shifts(system, capacity, room, boundary, _relaxed(model))
        injected[:, system.grid.shifter_points] += moves
        capacity = offered(replace(base, injected=injected))
    note_ntcs(system, zones, capacity.ntcs, channels.is_flow_based, settings, notes)
    if model.settings.decomposition.method == "cost_sharing":
        message = "Where a zone generates nothing, it takes the shift key of capacity calculation."
        notes.add("assumed", "Flow decomposition", message)
    seconds = time.perf_counter() - started
    return capacity, base.keys, replace(solve, step="capacity", seconds=seconds)


def _relaxed(model: Model) -> MarketSettings:
    return model.settings.market.model_copy(update={"commitment": "relaxed"})


def _base_case(
    model: Model, system: System, on_ntcs: Capacity, boundary: Boundary, notes: Notes
) -> tuple[BaseCase, Solve]:
    """A market run on NTCs (BZR Art. 6(18)), or the nodal run."""
    settings, zones = model.settings.capacity, on_ntcs.zones
    if settings.base_case == "ntc":
        run = market_dispatch(system, on_ntcs, boundary, _relaxed(model))
        schedule, exchanges, solve = run.schedule, run.exchange_mw, run.solve
    else:
        nodal = nodal_dispatch(system, boundary, _relaxed(model))
        schedule, solve = nodal.schedule, summed(nodal.solves)
        exchanges = _physical_exchanges(system, zones, schedule)
    keys = shift_keys(system, zones, schedule, settings.gsk, static_weights(model), notes)
    # The market's grid has its phase shifters at rest, wherever the nodal run put them.
    injected = injections(system, replace(schedule, shift_deg=system.shift_deg))
    return BaseCase(injected, exchanges, keys), solve


def _physical_exchanges(system: System, zones: Zones, schedule: Schedule) -> Array:
    grid = system.grid
    flows = injections(system, schedule) @ grid.sensitivity[zones.crossing].T
    first = zones.border_from[zones.border_of_crossing]
    along = zones.part_of_node[grid.from_node[zones.crossing]] == first
    return totals(np.where(along, flows, -flows), zones.border_of_crossing, len(zones.border_from))


def _domains(model: Model, system: System, channels: Channels, base: BaseCase) -> list[Domain]:
    zones, regions = channels.zones, channels.regions
    region = np.where(channels.is_flow_based, regions.of_part[zones.border_from], -1)
    return [
        cnec_domain(model, system, zones, base, region == number, hybrid=True)
        for number in range(len(regions.names))
    ]


def _with_cnec_ntcs(
    model: Model, system: System, channels: Channels, base: BaseCase, ntcs: Ntcs, wanted: Mask
) -> Ntcs:
    """The wanted borders of a flow-based region share their CNECs, and so do the other wanted
    borders of a synchronous area (BZR Art. 6(17)(b))."""
    zones, ntc_mw = channels.zones, ntcs.ntc_mw.copy()
    first = zones.border_from
    group = np.where(
        channels.is_flow_based, channels.regions.of_part[first], -1 - zones.part_island[first]
    )
    for number in np.unique(group[wanted]):
        borders = wanted & (group == number)
        domain = cnec_domain(model, system, zones, base, borders, hybrid=False)
        at = np.flatnonzero(borders)
        shared = coordinated_ntcs(domain, ntcs.ends[at], ntcs.thermal_mw[:, at])
        ntc_mw[:, at] = np.where(ntcs.method[:, at] == CNEC, shared, ntc_mw[:, at])
    return replace(ntcs, ntc_mw=ntc_mw)


def _shifter_room(
    system: System, capacity: Capacity, share: float, notes: Notes
) -> tuple[Array, Array] | None:
    """How far each phase shifter may move down and up, if any may."""
    if not share:
        return None
    shifters = system.grid.branches[system.grid.shifters]
    down, up = (
        share * np.nan_to_num(shifters[end].to_numpy() - system.shift_deg)
        for end in ("min_shift_deg", "max_shift_deg")
    )
    if not capacity.domains or not (up > down).any():
        message = "capacity.phase_shifter_share needs a flow-based region and a phase shifter "
        notes.add("ignored", "Phase shifters", message + "with a range, so it has no effect.")
        return None
    return np.minimum(down, 0.0), np.maximum(up, 0.0)
