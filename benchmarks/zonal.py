"""One week's zonal commitment on NTCs, by crosszone and by PyPSA. Both times leave out reading
the files and include building the model."""

import logging
import os
import time
import warnings
from pathlib import Path
from typing import Any

import highspy
import numpy as np
import polars as pl

from benchmarks.measure import Measured
from orchestration.ingest.review.settings_table import chain_settings
from orchestration.ingest.review.study import read_study
from solvers.notes import Notes
from solvers.review.capacity.borders import Channels, no_regions
from solvers.review.capacity.constraints import allocation_constraints
from solvers.review.capacity.ntc import border_ntcs
from solvers.review.capacity.offered import Capacity
from solvers.review.market import market_dispatch
from solvers.review.model import Model
from solvers.review.settings import MarketSettings
from solvers.review.system import Boundary, System
from solvers.review.zones import Zones


def ours(folder: Path, configuration: str) -> Measured:
    system, capacity, market = _case(folder, configuration)
    level, started = system.stores.figure("initial_level_mwh"), time.perf_counter()
    solve = market_dispatch(system, capacity, Boundary(level, level), market).solve
    gap = 1 - solve.bound_eur / solve.objective_eur
    return Measured(time.perf_counter() - started, solve.objective_eur, gap)


def theirs(folder: Path, configuration: str, grid: Path, limit_seconds: float) -> Measured:
    """HiGHS stops at the study's gap or at the limit. Without a schedule there is no cost."""
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore")
    # HiGHS prints its banner before it reads an option. This process runs nothing else.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    system, capacity, market = _case(folder, configuration)
    network, started = _network(grid, system, capacity, market), time.perf_counter()
    options = {"mip_rel_gap": market.max_gap, "time_limit": limit_seconds}
    model = network.optimize.create_model(include_objective_constant=False)
    model.solve("highs", io_api="direct", threads=1, output_flag=False, **options)
    seconds, found = time.perf_counter() - started, model.solver_model.getInfo()
    if found.primal_solution_status != highspy.kSolutionStatusFeasible:
        return Measured(seconds)
    return Measured(seconds, found.objective_function_value, found.mip_gap)


def _case(folder: Path, configuration: str) -> tuple[System, Capacity, MarketSettings]:
    tables = read_study(folder)
    settings = chain_settings(tables["settings"])
    model = Model(tables, settings)
    system = model.period(tables["mtus"]["mtu_start_utc"].sort(), tables["series"])
    zones = Zones(model.grid, tables["node_zones"].filter(pl.col("configuration") == configuration))
    ntcs = border_ntcs(system, zones, tables["ntcs"], settings.capacity)
    limits = allocation_constraints(zones, tables["allocation_constraints"], system.times, Notes())
    capacity = Capacity(Channels(zones, no_regions(zones)), ntcs, limits, [], system.shift_deg)
    return system, capacity, settings.market


def _network(grid: Path, system: System, capacity: Capacity, market: MarketSettings) -> Any:
    """The grid file's own units and loads, moved to one bus for each zone."""
    import pandas as pd
    import pypsa

    pypsa.options.general.allow_network_requests = False
    network, zones = pypsa.Network(grid), capacity.zones
    network.set_snapshots(network.snapshots[network.snapshots.isin(system.times)])
    buses = np.array([f"zone {name}" for name in zones.names])
    bus_of = dict(zip(system.grid.nodes["node"], buses[zones.of_node], strict=True))
    for kind in ("Line", "Transformer", "Link", "Bus"):
        network.remove(kind, network.components[kind].static.index)
    network.add("Bus", buses)
    for table in (network.generators, network.storage_units, network.loads):
        table["bus"] = table["bus"].map(bus_of)

    ntcs = capacity.ntcs
    for number, (first, second) in enumerate(buses[ntcs.ends]):
        forward, backward = ntcs.ntc_mw[:, number].T
        limits = {"p_nom": 1.0, "p_max_pu": forward, "p_min_pu": -backward}
        network.add("Link", f"border {number}", bus0=first, bus1=second, **limits)
    most = float(system.load_mw.sum(axis=1).max())
    usual = {"bus": buses, "p_nom": most}
    network.add("Generator", buses, " shedding", marginal_cost=market.voll_eur_per_mwh, **usual)
    penalty = market.spill_penalty_eur_per_mwh
    network.add("Generator", buses, " spill", sign=-1.0, marginal_cost=penalty, **usual)

    stores = network.storage_units
    level = pd.Series(dict(system.stores.table.select("unit", "initial_level_mwh").rows()))
    stores["cyclic_state_of_charge"] = False
    stores["state_of_charge_initial"] = level.reindex(stores.index).astype(float)
    last = pd.DataFrame(np.nan, network.snapshots, stores.index)
    last.iloc[-1] = stores["state_of_charge_initial"]
    network.storage_units_t["state_of_charge_set"] = last
    return network
