"""SciGRID-DE as the reference case of N-1 dispatch: no storage, shedding at 3,000 EUR/MWh, every
branch monitored at its full rating, and the outages of the 380 kV lines."""

from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from orchestration.ingest.review.study import read_study
from solvers.review.model import Model
from solvers.review.nodal import NodalResult, nodal_dispatch
from solvers.review.settings import ChainSettings
from solvers.review.system import Boundary

VOLL_EUR_PER_MWH = 3000.0
SETTINGS = ChainSettings.model_validate(
    {
        "network": {"min_voltage_kv": 0},
        "capacity": {"frm_share": 0},
        "market": {"voll_eur_per_mwh": VOLL_EUR_PER_MWH, "random_markup_eur_per_mwh": 0},
    }
)


def reference_inputs(study: Path, hours: int) -> dict[str, pl.DataFrame]:
    tables = read_study(study)
    mtus = tables["mtus"].sort("mtu_start_utc").head(hours)
    return tables | {
        "mtus": mtus,
        "series": tables["series"].join(mtus, on="mtu_start_utc", how="semi"),
        "stores": tables["stores"].clear(),
        "contingencies": tables["contingencies"].filter(kind="line"),
    }


def solve(tables: dict[str, pl.DataFrame]) -> tuple[Model, NodalResult]:
    """From tables to the optimum, the grid's factors included."""
    model = Model(tables, SETTINGS)
    system = model.period(tables["mtus"]["mtu_start_utc"], tables["series"])
    return model, nodal_dispatch(system, Boundary(np.zeros(0), np.zeros(0)), SETTINGS.market)


def pypsa_network(study: Path) -> Any:
    """The same case for PyPSA."""
    import pypsa

    pypsa.options.general.allow_network_requests = False
    network = pypsa.Network(study / "grid.nc")
    network.remove("StorageUnit", network.storage_units.index)
    load = network.get_switchable_as_dense("Load", "p_set").iloc[0]
    by_bus = load.groupby(network.loads.bus).sum()
    network.add(
        "Generator",
        by_bus.index,
        suffix=" shedding",
        bus=by_bus.index,
        p_nom=by_bus.to_numpy(),
        marginal_cost=VOLL_EUR_PER_MWH,
    )
    return network
