"""The power system over a period, and a schedule for it (BZR Art. 4)."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from solvers.arrays import Array, Index, totals
from solvers.grid.network import Grid
from solvers.grid.outages import Outages

DAY_HOURS = 24


@dataclass(frozen=True)
class Units:
    """What generators and stores have in common. `table` is their rows of the input."""

    table: pl.DataFrame
    node: Index
    point: Index
    lower_mw: Array
    upper_mw: Array
    cost_eur_per_mwh: Array

    def figure(self, column: str) -> Array:
        return self.table[column].cast(pl.Float64).to_numpy()


@dataclass(frozen=True)
class Stores(Units):
    inflow_mw: Array


@dataclass(frozen=True)
class System:
    grid: Grid
    outages: Outages
    times: np.ndarray
    generators: Units
    stores: Stores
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

    @property
    def sheddable_mw(self) -> Array:
        """A node sheds at most its own load (BZR Art. 4(5)(h))."""
        return np.maximum(self.load_mw, 0.0)

    @property
    def spillable_mw(self) -> Array:
        """Each node's must-run output. A negative load counts as such."""
        must_run = self.by_node(self.generators, np.maximum(self.generators.lower_mw, 0.0))
        return must_run + np.maximum(-self.load_mw, 0.0)

    def by_node(self, units: Units, values: Array) -> Array:
        return totals(values, units.node, len(self.grid.nodes))


@dataclass(frozen=True)
class Schedule:
    """What every unit, node and link does in each MTU."""

    output_mw: Array
    discharge_mw: Array
    charge_mw: Array
    level_mwh: Array
    shed_mw: Array
    spill_mw: Array
    link_mw: Array
    shift_deg: Array

    @property
    def store_mw(self) -> Array:
        return self.discharge_mw - self.charge_mw


@dataclass(frozen=True)
class Boundary:
    """What ties a period to those before and after it (BZR Art. 7(3))."""

    start_level_mwh: Array
    end_level_mwh: Array


@dataclass(frozen=True)
class Solve:
    """The record of one optimisation."""

    step: str
    start: np.datetime64
    status: str
    objective_eur: float
    bound_eur: float
    seconds: float


def injections(system: System, schedule: Schedule) -> Array:
    """The schedule at the grid's points."""
    grid = system.grid
    injected = totals(schedule.output_mw, system.generators.point, grid.points)
    injected += totals(schedule.store_mw, system.stores.point, grid.points)
    injected[:, grid.node_points] += schedule.shed_mw - schedule.spill_mw - system.load_mw
    injected[:, grid.link_points] = schedule.link_mw
    injected[:, grid.shifter_points] = schedule.shift_deg
    return injected


def unit_costs(system: System, schedule: Schedule) -> Array:
    """The cost of each generator, then of each store, without any mark-up."""
    return np.hstack(
        [
            system.generators.cost_eur_per_mwh * schedule.output_mw,
            system.stores.cost_eur_per_mwh * schedule.discharge_mw,
        ]
    )


def unit_outputs(schedule: Schedule) -> Array:
    """The output of each generator, then of each store."""
    return np.hstack([schedule.output_mw, schedule.store_mw])
