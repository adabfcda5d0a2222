"""The modelling chain of one configuration for one week (BZR Art. 5)."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from solvers.arrays import Array, totals
from solvers.notes import Notes
from solvers.review.borders import Channels, no_regions, synchronous_regions
from solvers.review.capacity import BaseCase, Domain, flow_based_domain
from solvers.review.market import MarketResult, market_dispatch
from solvers.review.model import Model
from solvers.review.nodal import nodal_dispatch
from solvers.review.ntc import Ntcs, border_ntcs
from solvers.review.redispatch import redispatch
from solvers.review.security import Violations, analyse
from solvers.review.shift_keys import shift_keys
from solvers.review.system import Boundary, Schedule, Solve, System, injections
from solvers.review.zones import Zones


@dataclass(frozen=True)
class ZonalWeek:
    channels: Channels
    ntcs: Ntcs
    shift_keys: Array
    domains: list[Domain]
    market: MarketResult
    violations: Violations
    redispatched: Schedule
    solves: list[Solve]


def zonal_week(model: Model, system: System, boundary: Boundary, notes: Notes) -> ZonalWeek:
    """Capacity calculation, market, security analysis and redispatch.

    The model's tables `node_zones` and `ntcs` hold the rows of one configuration.
    """
    settings, zones = model.settings, Zones(model.grid, model.tables["node_zones"])
    regions = synchronous_regions(zones)
    channels = Channels(zones, regions)
    needs_ntcs = settings.capacity.base_case == "ntc" or len(channels.ntc_borders)
    ntcs = border_ntcs(
        system,
        zones,
        model.tables["ntcs"],
        settings.capacity.ntc_share,
        notes if needs_ntcs else Notes(),
    )
    base_case, base_solve = _base_case(model, system, zones, ntcs, boundary)
    weights = {"capacity": model.capacity_mw, "given": _given_weights(model)}
    keys = shift_keys(system, zones, base_case.schedule, settings.capacity.gsk, weights, notes)
    domains = [
        flow_based_domain(system, zones, regions, region, base_case, keys, settings.capacity)
        for region in range(len(regions.names))
    ]
    market = market_dispatch(system, channels, ntcs, domains, boundary, settings.market)
    violations = analyse(system, market.schedule)
    after, solves = redispatch(system, market.schedule, violations.in_hour, boundary, settings)
    solves = [replace(base_solve, step="capacity"), market.solve, *solves]
    return ZonalWeek(channels, ntcs, keys, domains, market, violations, after, solves)


def note_limits(system: System, schedule: Schedule, boundary: Boundary, notes: Notes) -> None:
    """Record the outages that could not be studied, and the levels that could not be reached."""
    left_out = system.outages.left_out.select(pl.format("{} {}", "contingency_kind", "contingency"))
    notes.listing(
        "left_out",
        "Outages that split the grid",
        f"{len(left_out)} of the contingencies would split the grid, and are not studied",
        left_out.to_series(),
    )
    missed = np.abs(schedule.level_mwh[-1] - boundary.end_level_mwh) > 1e-3
    notes.listing(
        "fall_back",
        "Storage levels",
        "These stores cannot reach the level set for the end of the week, and end as near as they "
        "can",
        system.stores.table["unit"].filter(missed),
    )


def _base_case(
    model: Model, system: System, zones: Zones, ntcs: Ntcs, boundary: Boundary
) -> tuple[BaseCase, Solve]:
    """A market run on NTCs (BZR Art. 6(18)), or the nodal run."""
    market, grid = model.settings.market, system.grid
    if model.settings.capacity.base_case == "ntc":
        run = market_dispatch(
            system, Channels(zones, no_regions(zones)), ntcs, [], boundary, market
        )
        return BaseCase(run.schedule, run.exchange_mw), run.solve
    nodal = nodal_dispatch(system, boundary, market)
    flows = grid.element_flows(injections(system, nodal.schedule))[:, zones.crossing]
    first = zones.border_from[zones.border_of_crossing]
    along = zones.part_of_node[grid.from_node[zones.crossing]] == first
    exchanges = totals(
        np.where(along, flows, -flows), zones.border_of_crossing, len(zones.border_from)
    )
    return BaseCase(nodal.schedule, exchanges), nodal.solve


def _given_weights(model: Model) -> Array:
    given, grid = model.tables["shift_keys"], model.grid
    weights = np.zeros(len(grid.nodes))
    weights[grid.node_of(given["node"])] = given["weight"].to_numpy()
    return weights
