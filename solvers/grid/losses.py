"""What losses add to a DC load flow (BZR Art. 8(2)(b))."""

import numpy as np
import polars as pl

from solvers.arrays import Array, totals
from solvers.errors import SolveError
from solvers.grid.network import Grid

_TOLERANCE_MW = 1e-6
_MOST_ROUNDS = 100


def resistance_pu(grid: Grid) -> Array:
    return grid.branches["resistance_pu"].to_numpy()


def tap_ratio(grid: Grid) -> Array:
    return grid.branches.select(pl.col("tap_ratio").fill_null(1.0)).to_series().to_numpy()


def loss_offsets(grid: Grid, dc_flow_mw: Array, cover_share: Array) -> Array:
    """Each branch loses r x flow², half at either end, and the nodes cover their area's losses
    by `cover_share`. That changes the flows, so it is repeated until they settle."""
    nodes, resistance = len(grid.nodes), resistance_pu(grid)
    ptdfs = grid.sensitivity[: len(grid.branches), :nodes]
    offset = np.zeros_like(dc_flow_mw)
    for _ in range(_MOST_ROUNDS):
        half = resistance * (dc_flow_mw + offset) ** 2 / 2
        lost = totals(half, grid.from_node, nodes) + totals(half, grid.to_node, nodes)
        covered = cover_share * totals(lost, grid.island, grid.islands)[:, grid.island]
        offset, before = (covered - lost) @ ptdfs.T, offset
        change = np.abs(offset - before).max(initial=0.0)
        if change < _TOLERANCE_MW:
            return offset
        if change > 10 * np.abs(dc_flow_mw).max():
            break
    raise SolveError(
        "the load flow with losses does not converge. Check the resistances, or set "
        "network.load_flow to dc"
    )
