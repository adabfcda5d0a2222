"""Renewables and stores, spread over their keys (BZR Art. 4(6)(b), 4(7))."""

from collections import Counter

from orchestration.ingest.review.zonal.context import Context, Fleet, Row, fleet_error
from orchestration.ingest.review.zonal.keys import Keys, apportion, family_of_fleet
from orchestration.ingest.review.zonal.plants import typical_mw
from orchestration.ingest.review.zonal.weather import renewable_availability, store_inflow

_COST = "marginal_cost_eur_per_mwh"
_ROUND_TRIP_SHARE = {"pumped": 0.75, "battery": 0.9}


def renewable_rows(fleet: Fleet, keys: Keys, context: Context) -> list[Row]:
    """One generator at each node of the key."""
    given = context.given("characteristics", **fleet.key)
    if _COST not in given:
        context.remark("assumed", "Marginal costs", "None is given, so it is 0", fleet.technology)
    weights, _ = keys.weights(fleet, context)
    availability, rows = renewable_availability(fleet, keys, context), []
    for node, weight in weights.items():
        share, series = availability(node)
        rows.append(
            _unit(fleet, node, weight, given)
            | {"max_output_mw": fleet.capacity_mw * weight * share, "max_output_series": series}
            | {"min_output_mw": 0.0, "co2_t_per_mwh": given.get("co2_t_per_mwh", 0.0)}
            | {name: given.get(name) for name in ("forced_outage_share", "repair_hours")}
        )
    return rows


def store_rows(fleet: Fleet, keys: Keys, context: Context) -> list[Row]:
    """One store at each node of the key. Where the key is the load, stores have a typical size."""
    given = context.given("characteristics", **fleet.key)
    if fleet.storage_mwh is None:
        cure = "Give storage_mwh in the market table 'capacities'."
        raise fleet_error(f"{fleet.label} has no storage volume", cure)
    charge_mw, efficiency = _charging(fleet, given, context)
    context.remark("assumed", "Storage", "Stores start and end half full", fleet.technology)
    weights, is_load = keys.weights(fleet, context)
    if is_load:
        count = max(1, round(fleet.capacity_mw / typical_mw(fleet, context)))
        weights = {node: n / count for node, n in Counter(apportion(weights, count)).items()}
    inflow, rows = store_inflow(fleet, keys, context), []
    for node, weight in weights.items():
        share, series = inflow(node)
        rows.append(
            _unit(fleet, node, weight, given)
            | {
                "max_output_mw": fleet.capacity_mw * weight,
                "min_output_mw": 0.0 - charge_mw * weight,
                "energy_capacity_mwh": fleet.storage_mwh * weight,
                "initial_level_mwh": fleet.storage_mwh * weight / 2,
                # Volumes and inflows are given as electricity, so all losses fall on charging.
                "charge_efficiency_share": efficiency,
                "discharge_efficiency_share": 1.0,
                "standing_loss_share": 0.0,
                "inflow_mw": fleet.capacity_mw * weight * share,
                "inflow_series": series,
            }
        )
    return rows


def _unit(fleet: Fleet, node: str, weight: float, given: Row) -> Row:
    return {
        "unit": f"{node} {fleet.technology}",
        "node": node,
        "technology": fleet.technology,
        "capacity_mw": fleet.capacity_mw * weight,
        _COST: given.get(_COST, 0.0),
    }


def _charging(fleet: Fleet, given: Row, context: Context) -> tuple[float, float]:
    """The charging power and the round-trip efficiency."""
    usual = _ROUND_TRIP_SHARE.get(family_of_fleet(fleet))
    charge_mw = fleet.charge_mw
    if charge_mw is None and usual:
        statement = "No charging power is given, so it equals the output"
        context.remark("assumed", "Storage", statement, fleet.label)
        charge_mw = fleet.capacity_mw
    if not charge_mw:
        return 0.0, 1.0
    if "efficiency_share" in given:
        return charge_mw, given["efficiency_share"]
    if usual is None:
        cure = "Give efficiency_share in the market table 'characteristics'."
        raise fleet_error(f"{fleet.label} can charge, but has no efficiency", cure)
    statement = f"No round-trip efficiency is given, so it is {usual:.0%}"
    context.remark("assumed", "Storage", statement, fleet.technology)
    return charge_mw, usual
