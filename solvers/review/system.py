"""The power system over a period, and a schedule for it (BZR Art. 4)."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import polars as pl

from solvers.arrays import Array, Index, Mask, totals
from solvers.grid.network import Grid
from solvers.grid.outages import Outages

DAY_HOURS = 24


@dataclass(frozen=True)
class Listed:
    """Things that have a row in an input table."""

    table: pl.DataFrame

    def figure(self, column: str) -> Array:
        """NaN where the table has none."""
        return self.table[column].cast(pl.Float64).to_numpy()

    def flag(self, column: str) -> Mask:
        return self.table[column].fill_null(False).to_numpy()


@dataclass(frozen=True)
class Units(Listed):
    """What generators and stores have in common."""

    node: Index
    point: Index
    lower_mw: Array
    upper_mw: Array
    cost_eur_per_mwh: Array


@dataclass(frozen=True)
class Stores(Units):
    inflow_mw: Array
    has_reserve_duty: Mask


@dataclass(frozen=True)
class Commitments(Listed):
    """The generators that are switched on and off."""

    generator: Index
    min_stable_mw: Array

    @property
    def up_hours(self) -> Index:
        return np.maximum(self.figure("min_up_hours"), 1).astype(np.int64)

    @property
    def lead_hours(self) -> Index:
        return (self.figure("start_up_hours") + self.figure("shut_down_hours")).astype(np.int64)

    @property
    def down_hours(self) -> Index:
        return np.maximum(self.figure("min_down_hours").clip(1), self.lead_hours).astype(np.int64)


@dataclass(frozen=True)
class Responses(Listed):
    """Explicit demand response."""

    node: Index
    available_mw: Array
    price_eur_per_mwh: Array


@dataclass(frozen=True)
class Reserves(Listed):
    """One requirement per area and direction. `way` is 0 for upward and 1 for downward."""

    way: Index
    nodes: list[Index]
    required_mw: Array


@dataclass(frozen=True)
class System:
    grid: Grid
    outages: Outages
    times: np.ndarray
    generators: Units
    commitments: Commitments
    stores: Stores
    responses: Responses
    reserves: Reserves
    load_mw: Array
    rating_mw: Array
    link_lower_mw: Array
    link_upper_mw: Array
    shift_deg: Array
    flow_offset_mw: Array
    """What losses or AC add to each branch's DC flow in the N state (BZR Art. 8(2))."""
    frm_mw: Array
    """Of the monitored branches, as are `fmax_mw` and `limit_mw`."""

    @property
    def hours(self) -> int:
        return len(self.times)

    @property
    def days(self) -> list[slice]:
        return [slice(first, first + DAY_HOURS) for first in range(0, self.hours, DAY_HOURS)]

    @property
    def fmax_mw(self) -> Array:
        return self.rating_mw[:, self.outages.monitored]

    @property
    def limit_mw(self) -> Array:
        """The corrected thermal rating (BZR Art. 8(4)(a))."""
        return self.fmax_mw - self.frm_mw

    @cached_property
    def available_mw(self) -> Array:
        """Of each generator. A committed one is out where it cannot reach its minimum."""
        available, units = self.generators.upper_mw.copy(), self.commitments
        own = available[:, units.generator]
        available[:, units.generator] = np.where(own < units.min_stable_mw - 1e-9, 0, own.clip(0))
        return available

    @cached_property
    def floor_mw(self) -> Array:
        """The least that each generator produces while it is on."""
        floor, units = self.generators.lower_mw.copy(), self.commitments
        floor[:, units.generator] = np.maximum(floor[:, units.generator], units.min_stable_mw)
        return np.minimum(floor, self.available_mw)

    @property
    def has_ramps(self) -> Mask:
        ramps = (self.generators.figure(f"ramp_{way}_mw_per_h") for way in ("up", "down"))
        return ~np.isnan(np.fmin(*ramps))

    def by_node(self, units: Units, values: Array) -> Array:
        return self.at_nodes(units.node, values)

    def at_nodes(self, node: Index, values: Array) -> Array:
        return totals(values, node, len(self.grid.nodes))


@dataclass(frozen=True)
class Schedule:
    """What every unit, node and link does in each MTU."""

    output_mw: Array
    on_share: Array
    commitment_cost_eur: Array
    """Of the committed units, as is `on_share`: starts, stops and running without load."""
    discharge_mw: Array
    charge_mw: Array
    level_mwh: Array
    response_mw: Array
    elastic_mw: Array
    elastic_eur: Array
    """The utility that each node loses with the load that its elasticity gives up."""
    shed_mw: Array
    spill_mw: Array
    link_mw: Array
    shift_deg: Array

    @property
    def store_mw(self) -> Array:
        return self.discharge_mw - self.charge_mw


@dataclass(frozen=True)
class State:
    """The last MTU of a period. Row k of a `held` array is how much of each committed unit its
    minimum times keep on, or off, k MTUs into the next."""

    on_share: Array
    held_on_share: Array
    held_off_share: Array
    output_mw: Array
    floor_mw: Array
    available_mw: Array
    response_hours: Array
    """How long each unit of demand response has been responding."""


@dataclass(frozen=True)
class Boundary:
    """What ties a period to those before and after it. A state of None is the horizon's first."""

    start_level_mwh: Array
    end_level_mwh: Array
    state: State | None = None
    state_after_redispatch: State | None = None


@dataclass(frozen=True)
class Solve:
    """The record of one optimisation."""

    step: str
    start: np.datetime64
    status: str
    objective_eur: float
    bound_eur: float
    seconds: float


def summed(solves: list[Solve]) -> Solve:
    """Consecutive solves of one step as one, which ends as the one with the widest gap did."""
    widest = max(solves, key=lambda solve: solve.objective_eur - solve.bound_eur)
    names = "objective_eur", "bound_eur", "seconds"
    sums = {name: sum(getattr(solve, name) for solve in solves) for name in names}
    return replace(widest, start=solves[0].start, **sums)


def injections(system: System, schedule: Schedule) -> Array:
    """The schedule at the grid's points."""
    grid = system.grid
    injected = totals(schedule.output_mw, system.generators.point, grid.points)
    injected += totals(schedule.store_mw, system.stores.point, grid.points)
    injected[:, grid.node_points] += schedule.shed_mw - schedule.spill_mw - system.load_mw
    injected[:, grid.node_points] += schedule.elastic_mw
    injected += totals(schedule.response_mw, system.responses.node, grid.points)
    injected[:, grid.link_points] = schedule.link_mw
    injected[:, grid.shifter_points] = schedule.shift_deg
    return injected


def unit_costs(system: System, schedule: Schedule) -> Array:
    """The cost of each generator, then of each store, without any mark-up."""
    generating = system.generators.cost_eur_per_mwh * schedule.output_mw
    generating[:, system.commitments.generator] += schedule.commitment_cost_eur
    return np.hstack([generating, system.stores.cost_eur_per_mwh * schedule.discharge_mw])


def unit_outputs(schedule: Schedule) -> Array:
    """The output of each generator, then of each store."""
    return np.hstack([schedule.output_mw, schedule.store_mw])
