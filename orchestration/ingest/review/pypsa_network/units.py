"""Generators, storage units and loads."""

import numpy as np
import polars as pl

from orchestration.ingest.review.pypsa_network.commitment import ramps
from orchestration.ingest.review.pypsa_network.components import Component, ever
from orchestration.ingest.review.pypsa_network.files import NetworkFiles
from orchestration.ingest.review.series import Array, SeriesPool

_UNKNOWN_TECHNOLOGY = "unknown"


def generators(part: Component, files: NetworkFiles, pool: SeriesPool) -> pl.DataFrame:
    """Generators. The `p_min_pu` of a committable one is its stable minimum, not must-run."""
    # A sign other than 1 changes the unit of power, as 0.001 does to kW.
    scale = part.numbers("sign")
    cure = "Set sign to 1, and give consumption as a negative p_min_pu or as a load."
    part.refuse(scale <= 0, "sign", "has a sign that is not positive", cure)
    p_min_pu = np.where(part.flags("committable"), 0.0, part.hourly("p_min_pu"))
    columns = _unit_columns(part, p_min_pu, scale, pool)
    if not columns["marginal_cost_eur_per_mwh"].ne(0).any():
        statement = "The network gives no marginal_cost, so all output is free, as in PyPSA"
        part.note(scale > 0, "assumed", "Marginal costs", statement)
    columns |= ramps(part, columns["capacity_mw"].to_numpy())
    return pl.DataFrame(columns | {"co2_t_per_mwh": _emissions(part, files) / scale})


def stores(part: Component, pool: SeriesPool) -> pl.DataFrame:
    """Storage units. Each ends the horizon at its first level (our reading of BZR Art. 7(3))."""
    scale = part.numbers("sign")
    part.refuse(scale != 1, "sign", "has a sign other than 1", "Set it to 1, and use MW.")
    p_min_pu = part.hourly("p_min_pu")
    cure = "Give its charging power as a negative share of p_nom, or 0."
    part.refuse(ever(p_min_pu > 0), "p_min_pu", "has a positive p_min_pu", cure)
    columns = _unit_columns(part, p_min_pu, scale, pool)

    max_hours = part.numbers("max_hours")
    part.refuse(max_hours < 0, "max_hours", "has a negative max_hours", "Give 0 or more.")
    energy_mwh = part.numbers("p_nom") * max_hours
    cyclic = part.flags("cyclic_state_of_charge")
    level_mwh = np.where(cyclic, energy_mwh / 2, part.numbers("state_of_charge_initial"))
    part.refuse(
        (level_mwh < 0) | (level_mwh > energy_mwh * (1 + 1e-9)),
        "state_of_charge_initial",
        "starts at a level that it cannot hold",
        "Give a level in MWh between 0 and p_nom times max_hours.",
    )
    part.note(cyclic, "assumed", "Cyclic storage", "A cyclic store starts and ends half full")
    statement = "A store that is not cyclic ends at its state_of_charge_initial, where it starts"
    part.note(~cyclic, "assumed", "Final storage level", statement)

    inflow_mw = part.hourly("inflow")
    part.refuse(ever(inflow_mw < 0), "inflow", "has a negative inflow", "Give 0 or more.")
    discharge = _share(part, "efficiency_dispatch")
    problem = "has an efficiency_dispatch of 0"
    part.refuse(discharge == 0, "efficiency_dispatch", problem, "Give a share above 0.")
    charge = _share(part, "efficiency_store")
    # PyPSA-Eur marks a reservoir without pumps by a charging efficiency of 0.
    cannot_charge = (p_min_pu == 0).all(axis=0)
    problem, cure = "has an efficiency_store of 0", "If it cannot charge, set p_min_pu to 0."
    part.refuse((charge == 0) & ~cannot_charge, "efficiency_store", problem, cure)
    return pl.DataFrame(
        {
            **columns,
            **part.split(inflow_mw, "inflow", "mw", pool),
            "energy_capacity_mwh": energy_mwh,
            "initial_level_mwh": np.minimum(level_mwh, energy_mwh),
            "charge_efficiency_share": np.where(charge == 0, 1.0, charge),
            "discharge_efficiency_share": discharge,
            "standing_loss_share": _share(part, "standing_loss"),
        }
    )


def loads(part: Component, pool: SeriesPool) -> pl.DataFrame:
    """Loads, from `p_set`."""
    load_mw = -part.numbers("sign") * part.hourly("p_set")
    statement = "No series and no constant p_set is given, so the load is 0, as in PyPSA"
    unset = (load_mw == 0).all(axis=0) & ~part.varies("p_set")
    part.note(unset, "assumed", "Loads without demand", statement)
    statement = "A negative p_set is taken as a fixed injection"
    part.note(ever(load_mw < 0), "assumed", "Negative loads", statement)
    columns = {"load": part.names, "node": part.text("bus")}
    return pl.DataFrame(columns | part.split(load_mw, "load", "mw", pool))


def _unit_columns(
    part: Component, p_min_pu: Array, scale: Array, pool: SeriesPool
) -> dict[str, pl.Series]:
    capacity_mw = part.numbers("p_nom") * scale
    part.refuse(capacity_mw < 0, "p_nom", "has a negative capacity", "Give p_nom in MW.")
    p_max_pu = part.hourly("p_max_pu")
    crossed = p_min_pu > p_max_pu
    if crossed.any():
        hour = part.mtus[int(crossed[:, ever(crossed).argmax()].argmax())]
        problem = f"has a p_min_pu above its p_max_pu at {hour:%Y-%m-%d %H:%M}"
        part.refuse(ever(crossed), "p_min_pu", problem, "Correct one of them.")
    carrier = part.text("carrier")
    statement = f"No carrier is given, so the technology is '{_UNKNOWN_TECHNOLOGY}'"
    part.note((carrier == "").to_numpy(), "assumed", f"Technology of {part.noun}s", statement)
    return {
        "unit": part.names,
        "node": part.text("bus"),
        "technology": carrier.replace("", _UNKNOWN_TECHNOLOGY),
        "capacity_mw": pl.Series(capacity_mw),
        **part.split(capacity_mw * p_max_pu, "max_output", "mw", pool),
        **part.split(capacity_mw * p_min_pu, "min_output", "mw", pool),
        **part.split(part.hourly("marginal_cost") / scale, "marginal_cost", "eur_per_mwh", pool),
    }


def _share(part: Component, attribute: str) -> Array:
    values = part.averaged(attribute)
    problem = f"has its {attribute} outside 0 to 1"
    part.refuse((values < 0) | (values > 1), attribute, problem, "Give a share: 0.9 for 90%.")
    return values


def _emissions(part: Component, files: NetworkFiles) -> pl.Series:
    """A carrier's emissions are per MWh of fuel. Where no carrier has any, none are known."""
    of_fuel: dict[str, float | None] = {}
    if "carriers" in files.static:
        carriers = files.static["carriers"]
        factors = carriers.numbers("co2_emissions", optional=True)
        if (factors != 0).any():
            of_fuel = dict(zip(carriers.text("name"), factors, strict=True))
    fuel = pl.Series([of_fuel.get(name) for name in part.text("carrier")], dtype=pl.Float64)
    statement = "The network gives no co2_emissions for the carrier, so emissions are unknown"
    part.note(fuel.is_null().to_numpy(), "left_out", "CO2 emissions", statement)
    efficiency = part.averaged("efficiency")
    emits = (fuel != 0).fill_null(False).to_numpy()
    part.refuse(emits & (efficiency <= 0), "efficiency", "has no efficiency", "Give one above 0.")
    return fuel / pl.Series(np.where(emits, efficiency, 1.0))
