"""The AC load flow in the N state, by PyPSA's Newton-Raphson (BZR Art. 8(2)(a))."""

import logging
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import polars as pl

from solvers.arrays import Array, Index, Mask, totals
from solvers.grid.losses import resistance_pu, tap_ratio
from solvers.grid.network import Grid


def ac_flows(grid: Grid, injections: Array, cover_share: Array, holds_voltage: Mask) -> Array:
    """The active power in the middle of each branch; NaN in an MTU that does not converge.

    The nodes of `holds_voltage` keep 1 per unit, and the others take no reactive power. The nodes
    cover their area's losses by `cover_share`.
    """
    net_mw = (grid.to_nodes @ injections.T).T
    # As in the DC load flow, all nodes of an area take up its imbalance evenly.
    net_mw -= (totals(net_mw, grid.island, grid.islands) / np.bincount(grid.island))[:, grid.island]
    shift_deg = np.zeros((len(injections), len(grid.branches)))
    shift_deg[:, grid.shifters] = injections[:, grid.shifter_points]
    flows = np.zeros_like(shift_deg)
    closed = np.flatnonzero(grid.is_closed)
    if not len(closed):
        return flows
    nodes = np.union1d(grid.from_node[closed], grid.to_node[closed])
    with _quietly():
        network = _network(grid, nodes, closed, holds_voltage, len(injections))
        # PyPSA shares the slack by each generator's set-point, so the loads carry the rest.
        for attribute, names, values in (
            (network.generators_t, nodes, cover_share[:, nodes]),
            (network.loads_t, nodes, (cover_share - net_mw)[:, nodes]),
        ):
            attribute["p_set"] = _frame(network, names, values)
        converged = np.zeros(len(injections), bool)
        # PyPSA's load flow reads the static angle only, so MTUs with the same angles go together.
        for angles in np.unique(shift_deg, axis=0):
            hours = (shift_deg == angles).all(axis=1)
            network.transformers["phase_shift"] = angles[closed]
            network.lpf(network.snapshots[hours])
            outcome = network.pf(network.snapshots[hours], use_seed=True, distribute_slack=True)
            converged[hours] = outcome["converged"].to_numpy(bool).all(axis=1)
        ends = network.transformers_t
        flows[:, closed] = ((ends["p0"] - ends["p1"]) / 2)[_names(closed)].to_numpy()
    flows[~converged] = np.nan
    return flows


def _network(grid: Grid, nodes: Index, closed: Index, holds_voltage: Mask, hours: int) -> Any:
    """Every branch as a pi-model transformer, per unit of 1 MVA."""
    import pypsa

    control = np.where(holds_voltage, "PV", "PQ").astype(object)
    order = np.argsort(~holds_voltage, kind="stable")
    control[order[np.unique(grid.island[order], return_index=True)[1]]] = "Slack"
    rows = grid.branches[closed].with_columns(
        pl.col("shunt_conductance_pu", "shunt_susceptance_pu").fill_null(0.0),
        pl.col("is_tapped_at_to_node").fill_null(False).cast(pl.Int64),
    )
    tap = tap_ratio(grid)[closed]
    network = pypsa.Network()
    network.set_snapshots(range(hours))
    network.add("Bus", _names(nodes))
    network.add("Generator", _names(nodes), bus=_names(nodes), control=list(control[nodes]))
    network.add("Load", _names(nodes), bus=_names(nodes))
    network.add(
        "Transformer",
        _names(closed),
        bus0=_names(grid.from_node[closed]),
        bus1=_names(grid.to_node[closed]),
        model="pi",
        s_nom=1.0,
        x=1 / rows["susceptance_mw_per_rad"].to_numpy() / tap,
        r=resistance_pu(grid)[closed],
        g=rows["shunt_conductance_pu"].to_numpy(),
        b=rows["shunt_susceptance_pu"].to_numpy(),
        tap_ratio=tap,
        tap_side=rows["is_tapped_at_to_node"].to_numpy(),
    )
    return network


def _names(numbers: Index) -> list[str]:
    return [str(number) for number in numbers]


def _frame(network: Any, numbers: Index, values: Array) -> Any:
    import pandas as pd

    return pd.DataFrame(values, network.snapshots, pd.Index(_names(numbers), name="name"))


@contextmanager
def _quietly() -> Iterator[None]:
    """PyPSA logs every load flow, and warns on the way to one that it then reports as failed."""
    before = logging.root.manager.disable
    logging.disable(logging.WARNING)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        logging.disable(before)
