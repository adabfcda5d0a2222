"""Stores in a dispatch (BZR Art. 4(7))."""

from dataclasses import dataclass

import numpy as np

from solvers.arrays import Array, Index
from solvers.lp import earlier
from solvers.review.dispatch import Dispatch
from solvers.review.system import Boundary, Stores


@dataclass(frozen=True)
class StoreColumns:
    discharge: Index
    charge: Index
    level: Index

    def read(self, values: Array) -> dict[str, Array]:
        """The stores' part of a schedule."""
        return {
            "discharge_mw": values[self.discharge],
            "charge_mw": values[self.charge],
            "level_mwh": values[self.level],
        }


def add_stores(
    dispatch: Dispatch, stores: Stores, points: Index, boundary: Boundary
) -> StoreColumns:
    """0 <= level - kept level - efficiency x charge + discharge / efficiency <= inflow.

    The inequality lets a store spill its inflow. The last level is the boundary's.
    """
    program = dispatch.program
    lower, upper = stores.lower_mw, stores.upper_mw
    discharge = program.add_columns(
        stores.cost_eur_per_mwh, np.maximum(lower, 0.0), np.maximum(upper, 0.0)
    )
    charge = program.add_columns(0.0, np.maximum(-upper, 0.0), np.maximum(-lower, 0.0))
    level = program.add_columns(np.zeros(upper.shape), 0.0, stores.figure("energy_capacity_mwh"))
    kept = 1.0 - stores.figure("standing_loss_share")
    carried = np.zeros(upper.shape)
    carried[0] = kept * boundary.start_level_mwh
    program.add_rows(
        carried + np.minimum(stores.inflow_mw, 0.0),
        [
            (level, 1.0),
            (earlier(level), -kept),
            (charge, -stores.figure("charge_efficiency_share")),
            (discharge, 1.0 / stores.figure("discharge_efficiency_share")),
        ],
        carried + stores.inflow_mw,
    )
    end = program.add_rows(boundary.end_level_mwh, [(level[-1], 1.0)], boundary.end_level_mwh)
    dispatch.add_slack(end, 1.0)
    dispatch.add_slack(end, -1.0)
    dispatch.inject(discharge, points, 1.0)
    dispatch.inject(charge, points, -1.0)
    return StoreColumns(discharge, charge, level)
