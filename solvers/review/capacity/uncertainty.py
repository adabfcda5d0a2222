"""FRMs from the distribution of forecast less realised flows (BZR Art. 6(10)(a))."""

import math
from collections.abc import Mapping

import numpy as np
import polars as pl

from solvers.arrays import Array, positions, totals
from solvers.grid.outages import INTACT
from solvers.notes import Notes
from solvers.review.capacity.shift_keys import keys_by_weight, static_weights
from solvers.review.model import Model
from solvers.review.zones import Zones

TAIL_SAMPLES = 10
"""How many samples must lie beyond the FRM for it to mean anything."""

_FLOWS_AT_ONCE = 5_000_000


def samples_needed(risk_share: float) -> int:
    return math.ceil(TAIL_SAMPLES / risk_share - 1e-9)


def drawn_errors(model: Model, tables: Mapping[str, pl.DataFrame]) -> Array:
    """Sample x node: forecast less realised injection. Each sample is an MTU of one of the
    scenario's climate years, drawn by their weights, with normal errors around its values."""
    settings, nodes = model.settings.capacity.frm_estimate, model.grid.nodes
    random = np.random.default_rng(settings.seed)
    mtus = (
        tables["mtus"]
        .join(tables["climate_years"], "climate_year")
        .sort("climate_year", "mtu_start_utc")
    )
    chance = mtus.select(pl.col("weight") / pl.len().over("climate_year")).to_series().to_numpy()
    drawn = mtus[random.choice(len(mtus), settings.samples, p=chance / chance.sum())]
    countries = nodes["country"].unique().sort()
    country = positions(nodes["country"], countries)

    errors = []
    for year in drawn["climate_year"].unique().sort():
        own = drawn.filter(climate_year=year)["mtu_start_utc"]
        times = own.unique().sort()
        series = tables["series"].filter(
            pl.col("mtu_start_utc").is_in(times.implode()), climate_year=year
        )
        system, hour = model.period(times, series), times.search_sorted(own).to_numpy()
        units, deviations = system.generators, [settings.load_error_share * system.load_mw]
        for technology, share in sorted(settings.output_error_shares.items()):
            is_of_it = (units.table["technology"] == technology).to_numpy()
            deviations.append(share * system.by_node(units, units.upper_mw * is_of_it))
        error = np.zeros((len(own), len(nodes)))
        for deviation in deviations:
            common = random.standard_normal((len(own), len(countries)))[:, country]
            local = random.standard_normal(error.shape)
            rho = settings.correlation
            error += deviation[hour] * (math.sqrt(rho) * common + math.sqrt(1 - rho) * local)
        errors.append(error)
    return np.vstack(errors)


def estimated_frms(model: Model, error_mw: Array, notes: Notes) -> pl.DataFrame:
    """The FRM of each monitored element in N, and with each contingency that loads it.

    The model's tables are those of one configuration, and `error_mw` is sample x node. The forecast
    flow is shifted to the realised net positions by the shift keys, so what remains is the flow of
    the error less each zone's total placed by its key.
    """
    grid, outages, settings = model.grid, model.outages, model.settings.capacity
    zones, method = Zones(grid, model.tables["node_zones"]), settings.gsk
    if method == "generation":
        method = "capacity"
        message = "FRMs are estimated before any base case, so with the capacity key."
        notes.add("fall_back", "Reliability margins", message)
    keys = keys_by_weight(zones, 1, method, static_weights(model), notes)
    part = zones.part_of_node
    missed = np.zeros((len(error_mw), grid.points))
    missed[:, grid.node_points] = error_mw - keys * totals(error_mw, part, zones.parts)[:, part]

    paired = outages.loading(np.arange(len(outages.monitored)), settings.lodf_threshold)
    paired[:, INTACT] = True
    element, outage = np.nonzero(paired)
    beyond = math.floor(settings.frm_estimate.risk_share * len(missed) + 1e-9)
    rank, frm = len(missed) - 1 - beyond, [np.zeros(0)]
    for flows in outages.flows(missed, element, outage, max(1, _FLOWS_AT_ONCE // len(missed))):
        frm.append(np.partition(np.abs(flows), rank, axis=1)[:, rank].round(3))
    labels = grid.quantities[outages.monitored[element]].hstack(outages.names[outage])
    return labels.with_columns(frm_mw=np.concatenate(frm))
