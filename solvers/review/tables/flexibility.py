"""The results of commitment, demand response, reserves and curative actions."""

from collections.abc import Mapping

import numpy as np
import polars as pl

from solvers.arrays import Array
from solvers.review.curative import Actions
from solvers.review.reserves import held_mw
from solvers.review.system import Schedule, System
from solvers.review.tables import layout


def flexibility_tables(system: System, stages: Mapping[str, Schedule]) -> dict[str, pl.DataFrame]:
    responses, reserves = system.responses, system.reserves
    return {
        "demand_response_results": pl.concat(
            layout.hourly(
                system,
                responses.table.select("unit").with_columns(stage=pl.lit(stage)),
                available_mw=responses.available_mw,
                demand_response_mw=schedule.response_mw,
            )
            for stage, schedule in stages.items()
        ),
        "reserve_results": pl.concat(
            layout.hourly(
                system,
                reserves.table.with_columns(stage=pl.lit(stage)),
                reserve_mw=reserves.required_mw,
                held_mw=held_mw(system, schedule),
            )
            for stage, schedule in stages.items()
        ),
    }


def on_shares(system: System, schedule: Schedule) -> Array:
    """Of each generator, then of each store."""
    on = np.full((system.hours, len(system.generators.node) + len(system.stores.node)), np.nan)
    on[:, system.commitments.generator] = schedule.on_share
    return on


def shifts(system: System, schedule: Schedule) -> Array:
    """Of each branch, then of each link."""
    grid = system.grid
    angles = np.full((system.hours, len(grid.branches) + len(grid.links)), np.nan)
    angles[:, grid.shifters] = schedule.shift_deg
    return angles


def curative_table(system: System, actions: Actions) -> pl.DataFrame:
    is_angle = np.isin(actions.point, system.grid.shifter_points)
    return layout.entries(
        system,
        actions.hour,
        system.outages.names[actions.outage].hstack(actions.labels),
        change_mw=np.where(is_angle, np.nan, actions.change),
        change_deg=np.where(is_angle, actions.change, np.nan),
    )
