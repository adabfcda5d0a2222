"""Load, demand response and reserves (BZR Art. 4(3), 4(5))."""

import polars as pl

from orchestration.ingest.review.zonal.context import Context, Row, fleet_error
from orchestration.ingest.review.zonal.families import LOAD
from orchestration.ingest.review.zonal.keys import Keys, Weights, shares

# The constant of a load that has no key. Its series holds the rest, as it does for any load.
_OUTSIDE_MW = 1000.0
# Response goes to the largest loads, until they are this many times its size.
_LOAD_PER_RESPONSE = 5
_PRICE = "activation_price_eur_per_mwh"


def load_rows(market_node: str, own: pl.DataFrame, keys: Keys, context: Context) -> list[Row]:
    """The grid's loads of a market node, `own`, all scaled by one series to its demand."""
    name = f"demand of {market_node}"
    demand_mw = context.hourly(context.of_climate_year("demand", market_node=market_node), name)
    if demand_mw is None:
        if context.settings.missing_series != "grid":
            cure = "Add its hourly demand, or set 'fleet.missing_series' to grid."
            raise fleet_error(f"no file gives the {name}", cure)
        statement = "No file gives the demand, so the grid's own loads are kept"
        context.remark("fall_back", "Series", statement, market_node)
        return own.to_dicts()
    if (own["load_mw"] < 0).any():
        statement = "The grid's negative loads are no keys, and the market data replaces them"
        context.remark("ignored", "Keys", statement, market_node)
    loads = [(site.name, site.node, site.size_mw) for site in keys.of(market_node, LOAD)]
    if market_node in keys.outside:
        loads = [(name, market_node, _OUTSIDE_MW)]
    if not loads:
        problem = f"the {name} has no node: the grid has no load there"
        raise fleet_error(problem, "Add loads to the grid, or correct the zones table.")
    series = context.profiles.add(name, demand_mw / sum(size_mw for *_, size_mw in loads))
    return [
        {"load": load, "node": node, "load_mw": size_mw, "load_series": series}
        for load, node, size_mw in loads
    ]


def response_rows(market_node: str, total_mw: float, keys: Keys, context: Context) -> list[Row]:
    """Each price band at the largest loads. `total_mw` is what the table of capacities says."""
    if context.is_left_out(market_node, "demand_response"):
        return []
    rows = context.rows("demand_response", market_node=market_node)
    bands = rows.filter(pl.col("capacity_mw") > 0).sort("band").to_dicts()
    offered_mw = sum(band["capacity_mw"] for band in bands)
    if (total_mw and not bands) or any(band[_PRICE] is None for band in bands):
        raise fleet_error(
            f"the demand response of {market_node} has no activation price",
            "Give it in the market table 'demand_response', or list "
            f"'{market_node} demand_response' in 'fleet.left_out'.",
        )
    if total_mw and abs(total_mw - offered_mw) > 0.5:
        item = f"{market_node} ({offered_mw:,.0f} MW, not {total_mw:,.0f})"
        statement = "The price bands count where they differ from the total"
        context.remark("assumed", "Demand response", statement, item)
    if not bands:
        return []
    weights, units = _responding_nodes(market_node, offered_mw, keys), []
    for band in bands:
        name = f"response of {market_node} {band['band']}"
        hourly = context.rows("hourly_demand_response", market_node=market_node, band=band["band"])
        hourly_mw, hours = context.hourly(hourly, name), band["max_hours_per_day"]
        peak_mw, series = (
            (band["capacity_mw"], None)
            if hourly_mw is None
            else context.profiles.fixed(name, hourly_mw)
        )
        if hours == 0:
            statement = "A band with 0 hours a day never responds"
            item = f"{market_node} {band['band']}"
            context.remark("assumed", "Demand response", statement, item)
        is_limited = hours is not None and hours < 24
        units += [
            {
                "unit": f"{node} demand_response {band['band']}",
                "node": node,
                "max_response_mw": peak_mw * weight,
                "max_response_series": series,
                _PRICE: band[_PRICE],
                "max_daily_energy_mwh": band["capacity_mw"] * weight * hours
                if is_limited
                else None,
            }
            for node, weight in weights.items()
        ]
    return units


def _responding_nodes(market_node: str, offered_mw: float, keys: Keys) -> Weights:
    if market_node in keys.outside:
        return {market_node: 1.0}
    chosen, load_mw = [], 0.0
    for site in sorted(keys.of(market_node, LOAD), key=lambda site: (-site.size_mw, site.name)):
        if load_mw < _LOAD_PER_RESPONSE * offered_mw:
            chosen.append(site)
            load_mw += site.size_mw
    if not chosen:
        problem = f"the demand response of {market_node} has no node: the grid has no load there"
        raise fleet_error(problem, "Add loads to the grid, or correct the zones table.")
    return shares(chosen)


def reserve_rows(market_node: str, has_holder: bool, context: Context) -> list[Row]:
    """Each requirement, upward and downward."""
    given = context.rows("reserves", market_node=market_node).filter(pl.col("reserve_mw") > 0)
    if given.is_empty():
        return []
    if not has_holder:
        statement = "No committable generator or store could hold the reserves"
        context.remark("left_out", "Reserves", statement, market_node)
        return []
    statement = "They are required both upward and downward, of committable generators and stores"
    context.remark("assumed", "Reserves", statement, market_node)
    return [
        {"area": market_node, "reserve": reserve, "direction": way, "reserve_mw": reserve_mw}
        for reserve, reserve_mw in given.select("reserve", "reserve_mw").rows()
        for way in ("up", "down")
    ]
