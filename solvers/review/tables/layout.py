"""Arrays as long tables, and the labels that several tables share."""

from collections.abc import Sequence
from dataclasses import asdict

import numpy as np
import polars as pl

from solvers.arrays import Array, Index
from solvers.review.security import Violations
from solvers.review.system import Schedule, Solve, System


def entries(
    system: System, hour: Index, labels: pl.DataFrame, **values: np.ndarray
) -> pl.DataFrame:
    """One row per entry. NaN stands for a figure that does not apply, and becomes null."""
    columns = [pl.Series(name, value + 0.0, nan_to_null=True) for name, value in values.items()]
    return labels.hstack([pl.Series("mtu_start_utc", system.times[hour]), *columns])


def hourly(system: System, labels: pl.DataFrame, **values: Array) -> pl.DataFrame:
    """One row per MTU and label."""
    hour, row = np.divmod(np.arange(system.hours * len(labels)), max(len(labels), 1))
    return entries(system, hour, labels[row], **{k: v.ravel() for k, v in values.items()})


def lists(name: str, rows: Array) -> pl.Series:
    fixed = pl.Series(name, rows.astype(np.float32).ravel()).reshape((len(rows), rows.shape[1]))
    return fixed.cast(pl.List(pl.Float32))


def directions(is_opposite: np.ndarray) -> pl.Series:
    return pl.Series("direction", ["direct", "opposite"]).gather(is_opposite.astype(np.int64))


def pair_labels(system: System, element: Index, outage: Index) -> pl.DataFrame:
    elements = system.grid.quantities[system.outages.monitored[element]]
    return elements.hstack(system.outages.names[outage])


def unit_labels(system: System) -> pl.DataFrame:
    return pl.concat(
        [
            system.generators.table.select("unit").with_columns(kind=pl.lit("generator")),
            system.stores.table.select("unit").with_columns(kind=pl.lit("storage")),
        ]
    )


def unit_levels(schedule: Schedule) -> Array:
    return np.hstack([np.full_like(schedule.output_mw, np.nan), schedule.level_mwh])


def flow_table(system: System, **flows: Array) -> pl.DataFrame:
    """Every branch and link, with its limit where it is monitored. DC flows gain their offset."""
    grid = system.grid
    labels = grid.quantities.head(len(grid.branches) + len(grid.links))
    limit = np.full((system.hours, len(labels)), np.nan)
    limit[:, system.outages.monitored] = system.limit_mw
    if system.flow_offset_mw.any():
        offset = np.pad(system.flow_offset_mw, ((0, 0), (0, len(grid.links))))
        flows |= {name: mw + offset for name, mw in flows.items() if name.startswith("flow_")}
        flows["flow_offset_mw"] = offset
    return hourly(system, labels, limit_mw=limit, **flows)


def violation_table(system: System, found: Violations, stage: str) -> pl.DataFrame:
    over, grid = found.overloads, system.grid
    limit = system.limit_mw[over.hour, over.element]
    overloads = entries(
        system,
        over.hour,
        pair_labels(system, over.element, over.outage),
        flow_mw=over.flow_mw,
        limit_mw=limit,
        excess_mw=np.abs(over.flow_mw) - limit,
    )
    hour, island = np.nonzero(found.imbalance_mw)
    first_node = np.unique(grid.island, return_index=True)[1]
    named = grid.nodes.select(element="node", kind=pl.lit("island"))[first_node[island]]
    surplus = found.imbalance_mw[hour, island]
    islands = entries(
        system, hour, named, flow_mw=surplus, limit_mw=0.0 * surplus, excess_mw=np.abs(surplus)
    )
    return pl.concat([overloads, islands], how="diagonal").with_columns(stage=pl.lit(stage))


def solve_table(solves: Sequence[Solve]) -> pl.DataFrame:
    rows = [{**asdict(solve), "start": solve.start.item()} for solve in solves]
    return pl.DataFrame(rows).rename({"start": "period_start_utc"})
