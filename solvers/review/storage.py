"""Stores in a dispatch (BZR Art. 4(7))."""

from dataclasses import dataclass

import numpy as np

from solvers.arrays import Array, Index
from solvers.lp import Term, earlier
from solvers.review.dispatch import Dispatch, RowKind
from solvers.review.system import Boundary, Schedule, Stores


@dataclass(frozen=True)
class StoreVariables:
    """Stores that differ only in size share variables. `scale` is each store's share of them."""

    discharge: Index
    charge: Index
    level: Index
    scale: Array

    def read(self, dispatch: Dispatch) -> dict[str, Array]:
        """The stores' part of a schedule."""
        return {
            "discharge_mw": self.scale * dispatch.accepted(self.discharge),
            "charge_mw": self.scale * dispatch.accepted(self.charge),
            "level_mwh": self.scale * dispatch.accepted(self.level),
        }


def add_stores(
    dispatch: Dispatch,
    stores: Stores,
    points: Index,
    boundary: Boundary,
    market: Schedule | None = None,
) -> StoreVariables:
    """0 <= level - kept level - efficiency x charge + discharge / efficiency <= inflow.

    The inequality lets a store spill its inflow. The last level is the boundary's. Given the
    market's schedule, each store is apart, and one that is fixed in redispatch keeps to it.
    """
    group = _groups(stores, points, boundary) if market is None else np.arange(len(points))
    first = np.unique(group, return_index=True)[1]
    weight = _sizes(stores)
    scale = weight / np.bincount(group, weight)[group] if len(group) else weight

    def summed(values: Array) -> Array:
        return values[..., first] / scale[first]

    def figure(column: str) -> Array:
        return stores.figure(column)[first]

    def powers(lower: Array, upper: Array, given: Array | None) -> tuple[Array, Array]:
        bounds = np.maximum(summed(lower), 0.0), np.maximum(summed(upper), 0.0)
        if given is None:
            return bounds
        is_fixed = stores.flag("is_fixed_in_redispatch")
        return np.where(is_fixed, given, bounds[0]), np.where(is_fixed, given, bounds[1])

    lower, upper, at = stores.lower_mw, stores.upper_mw, points[first]
    discharging = powers(lower, upper, market.discharge_mw if market else None)
    discharge = dispatch.offer(at, *discharging, stores.cost_eur_per_mwh[:, first])
    charging = powers(-upper, -lower, market.charge_mw if market else None)
    charge = dispatch.offer(at, *charging, 0.0, injects=-1.0)
    size, inflow = summed(stores.figure("energy_capacity_mwh")), summed(stores.inflow_mw)
    level = dispatch.add_variables(np.arange(dispatch.hours)[:, None], 0.0, size)
    kept = 1.0 - figure("standing_loss_share")
    carried = np.zeros(inflow.shape)
    carried[0] = kept * summed(boundary.start_level_mwh)
    terms: list[Term] = [
        (level, 1.0),
        (earlier(level), -kept),
        (charge, -figure("charge_efficiency_share")),
        (discharge, 1.0 / figure("discharge_efficiency_share")),
    ]
    dispatch.add_rows(carried + np.minimum(inflow, 0.0), terms, carried + inflow, RowKind.AT_ONCE)
    end = summed(boundary.end_level_mwh)
    dispatch.add_rows(end, [(level[-1], 1.0)], end, RowKind.AT_ONCE | RowKind.BREAKABLE)
    return StoreVariables(discharge[:, group], charge[:, group], level[:, group], scale)


def _sizes(stores: Stores) -> Array:
    power = np.abs(stores.figure("capacity_mw"))
    return np.where(power > 0, power, 1.0)


def _groups(stores: Stores, points: Index, boundary: Boundary) -> Index:
    """Number the stores so that those alike in all but size, at one point, have one number."""
    extents = [
        stores.lower_mw,
        stores.upper_mw,
        stores.inflow_mw,
        stores.figure("energy_capacity_mwh"),
        boundary.start_level_mwh,
        boundary.end_level_mwh,
    ]
    shares = ("charge_efficiency_share", "discharge_efficiency_share", "standing_loss_share")
    # Reserves are counted store by store.
    apart = np.where(stores.has_reserve_duty, np.arange(len(points)), -1)
    traits = np.vstack(
        [
            (np.vstack(extents) / _sizes(stores)).round(11) + 0.0,
            *map(stores.figure, shares),
            stores.cost_eur_per_mwh,
            points,
            apart,
        ]
    )
    numbers: dict[bytes, int] = {}
    return np.array([numbers.setdefault(t.tobytes(), len(numbers)) for t in traits.T], np.int64)
