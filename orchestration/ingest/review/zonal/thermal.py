"""Costs, emissions, commitment and must-run of thermal units (BZR Art. 4(6)(c), 4(8))."""

from math import ceil

import numpy as np

from orchestration.ingest.review import fuel_costs
from orchestration.ingest.review.fuel_costs import GJ_PER_MWH
from orchestration.ingest.review.series import LONG_AGO_HOURS
from orchestration.ingest.review.zonal.context import Context, Fleet, Row, fleet_error
from orchestration.ingest.review.zonal.plants import Unit
from orchestration.ingest.review.zonal.weather import thermal_availability

_COST = "marginal_cost_eur_per_mwh"
_AGGREGATES = ("other_non_renewable",)
_COMMITMENT = (
    *("min_stable_share", "min_up_hours", "min_down_hours"),
    *("start_fuel_gj_per_mw", "start_cost_eur_per_mw"),
)


def thermal_rows(fleet: Fleet, units: list[Unit], context: Context) -> tuple[list[Row], list[Row]]:
    """The rows of `generators` and of `commitments`."""
    given = context.given("thermal_types", thermal_type=fleet.thermal_type)
    given |= context.given("characteristics", **fleet.key)
    if fleet.thermal_type and fleet.thermal_type != fleet.technology:
        statement = "What a market node does not give is taken from a common type"
        item = f"{fleet.technology} as {fleet.thermal_type}"
        context.remark("assumed", "Thermal units", statement, item)
    if given.get("forced_outage_share") or given.get("planned_outage_days"):
        statement = "Outage rates do not lower availability; units.maintenance can"
        context.remark("left_out", "Outages", statement, fleet.technology)
    share, series = thermal_availability(fleet, context)
    common = {
        "technology": fleet.technology,
        _COST: _marginal_cost(fleet, given, context),
        "co2_t_per_mwh": _emissions(fleet, given, context),
        "max_output_series": series,
        "forced_outage_share": given.get("forced_outage_share"),
        "repair_hours": given.get("repair_hours"),
    }
    ramps = {way: given.get(f"ramp_{way}_share_per_h", 1) for way in ("up", "down")}
    generators = [
        common
        | {"unit": unit.name, "node": unit.node, "capacity_mw": unit.capacity_mw}
        | {"max_output_mw": unit.capacity_mw * share, "min_output_mw": 0.0}
        | {f"ramp_{way}_mw_per_h": r * unit.capacity_mw for way, r in ramps.items() if r < 1}
        for unit in units
    ]
    if fleet.technology in _AGGREGATES:
        statement = "A total of many small plants is not switched on and off"
        context.remark("assumed", "Commitment", statement, fleet.technology)
        return generators, []
    return generators, _commitments(fleet, generators, given, context)


def with_must_run(fleet: Fleet, generators: list[Row], context: Context) -> list[Row]:
    """Must-run fills the largest units first. Shared by all, it would keep every one of them on."""
    rows = context.rows("must_run", **fleet.key).select("month", "must_run_mw").drop_nulls()
    if rows.is_empty():
        return generators
    by_month, months = dict(rows.rows()), context.profiles.mtus.dt.month()
    for month in sorted(set(months) - set(by_month)):
        problem = f"'{fleet.name}' has no must-run for month {month}"
        raise fleet_error(problem, "Give it, with 0 if that is meant.")
    due_mw, result = np.array([by_month[month] for month in months]), []
    for row in sorted(generators, key=lambda row: (-row["capacity_mw"], row["unit"])):
        available_mw = context.profiles.values((row["max_output_mw"], row["max_output_series"]))
        own_mw = np.minimum(np.where(due_mw > 1e-6, due_mw, 0.0), available_mw)
        due_mw = due_mw - own_mw
        peak_mw, series = context.profiles.fixed(f"must-run of {row['unit']}", own_mw)
        result.append(row | {"min_output_mw": peak_mw, "min_output_series": series})
    if due_mw.max() > 0.5:
        context.remark("assumed", "Must-run", "It is cut to what is available", fleet.label)
    return result


def _needed(fleet: Fleet, given: Row, name: str) -> float:
    if name not in given:
        raise fleet_error(
            f"{fleet.label} has no {name}",
            f"Add the common thermal characteristics of '{fleet.thermal_type}', or give it in the "
            "market table 'thermal_types'.",
        )
    return float(given[name])


def _fuel_co2_t_per_mwh(fleet: Fleet, given: Row) -> float:
    return _needed(fleet, given, "fuel_co2_kg_per_gj") * GJ_PER_MWH / 1000


def _efficiency(fleet: Fleet, given: Row) -> float:
    efficiency = _needed(fleet, given, "efficiency_share")
    if not 0 < efficiency <= 1:
        problem = f"'{fleet.name}' has an efficiency of {efficiency:g}"
        raise fleet_error(problem, "Give a share above 0: 0.4 for 40%.")
    return efficiency


def _burnt_eur_per_mwh(fleet: Fleet, given: Row, context: Context) -> float:
    prices = context.given("fuel_prices", fuel=fleet.fuel, country=None)
    prices |= context.given("fuel_prices", fuel=fleet.fuel, country=fleet.market_node[:2])
    if "price_eur_per_gj" not in prices:
        problem = f"{fleet.label} burns '{fleet.fuel}', which has no price"
        raise fleet_error(problem, "Add a file of fuel prices, or the market table 'fuel_prices'.")
    co2, co2_price = _fuel_co2_t_per_mwh(fleet, given), context.data.co2_price_eur_per_t
    if co2 and co2_price is None:
        cure = "Add a file of prices, or the market table 'co2_price', with 0 if that is meant."
        raise fleet_error(f"{fleet.label} emits CO2, which has no price", cure)
    price = float(prices["price_eur_per_gj"]) * GJ_PER_MWH
    return fuel_costs.burnt_fuel_eur_per_mwh(price, co2, co2_price or 0.0)


def _marginal_cost(fleet: Fleet, given: Row, context: Context) -> float:
    if _COST in given:
        return float(given[_COST])
    return fuel_costs.marginal_cost_eur_per_mwh(
        _burnt_eur_per_mwh(fleet, given, context),
        _efficiency(fleet, given),
        _needed(fleet, given, "variable_om_eur_per_mwh"),
    )


def _emissions(fleet: Fleet, given: Row, context: Context) -> float | None:
    if "co2_t_per_mwh" in given:
        return float(given["co2_t_per_mwh"])
    if {"fuel_co2_kg_per_gj", "efficiency_share"} <= set(given):
        return fuel_costs.co2_t_per_mwh(
            _fuel_co2_t_per_mwh(fleet, given), _efficiency(fleet, given)
        )
    context.remark("left_out", "CO2 emissions", "No file gives the emissions", fleet.label)
    return None


def _commitments(fleet: Fleet, generators: list[Row], given: Row, context: Context) -> list[Row]:
    if lacking := [name for name in _COMMITMENT if name not in given]:
        statement = f"Not given, and so 0: {', '.join(lacking)}. This concerns"
        context.remark("assumed", "Commitment", statement, fleet.technology)
    statement = (
        "Units start on and free to stop, start warm and within an hour, and have no stop or "
        "no-load cost"
    )
    context.remark("assumed", "Commitment", statement, fleet.technology)
    stable, up_hours, down_hours, fuel_gj, wear_eur = (given.get(name, 0.0) for name in _COMMITMENT)
    burnt = _burnt_eur_per_mwh(fleet, given, context) if fuel_gj else 0.0
    start_eur_per_mw = fuel_costs.start_cost_eur(burnt, fuel_gj / GJ_PER_MWH, wear_eur)
    return [
        {
            "unit": row["unit"],
            # Derating stands for units that are out, so it must not put all the others out too.
            "min_stable_mw": stable * row["max_output_mw"],
            "min_stable_series": row["max_output_series"],
            "start_cost_eur": start_eur_per_mw * row["capacity_mw"],
            "stop_cost_eur": 0.0,
            "no_load_cost_eur_per_h": 0.0,
            "min_up_hours": ceil(up_hours),
            "min_down_hours": ceil(down_hours),
            "start_up_hours": 0,
            "shut_down_hours": 0,
            "is_initially_on": True,
            "initial_hours": LONG_AGO_HOURS,
        }
        for row in generators
    ]
