"""Small balancing markets, allocated without the platform around them."""

from datetime import date, datetime, timedelta

import polars as pl

from orchestration import catalogue
from solvers.balancing.day import DayInputs, day_results
from solvers.balancing.settings import AllocationSettings

DAY = date(2025, 1, 15)
NOON = datetime(2025, 1, 15, 11)


def at(hour):
    return NOON + timedelta(hours=hour)


def bid(name, zone, volume, price, *, minimum=0, hour=0, until=None, **more):
    return {
        "bid": name,
        "mtu_start_utc": at(hour),
        "mtu_end_utc": None if until is None else at(until),
        "is_block": until is not None,
        "zone": zone,
        "product": "aFRR",
        "direction": "up",
        "volume_mw": volume,
        "min_volume_mw": minimum,
        "price_eur_per_mw_h": price,
    } | more


def need(zone, mw, *, hour=0, **more):
    row = {"mtu_start_utc": at(hour), "mtu_minutes": 60, "zone": zone, "demand_mw": mw}
    return row | {"product": "aFRR", "direction": "up"} | more


def table(name, rows):
    dated = [row | {"delivery_day": DAY} for row in rows]
    return pl.DataFrame(dated, schema=catalogue.schema_of(name))


def allocated(demand, bids, values, capacity=1000, **settings):
    """`values` gives the forecast value of each border one way; the other way is worth 0.1."""
    values = {pair[::-1]: 0.1 for pair in values} | values
    ends = [{"from_zone": a, "to_zone": b} for a, b in values]
    hourly = [e | {"mtu_start_utc": at(h), "mtu_minutes": 60} for e in ends for h in range(4)]
    forecast = pl.DataFrame(
        row
        | {"reference_day": DAY, "initial_value_eur_per_mwh": 0.0}
        | dict.fromkeys(
            ("markup_eur_per_mwh", "forecast_value_eur_per_mwh"),
            float(values[row["from_zone"], row["to_zone"]]),
        )
        for row in hourly
    )
    capacities = [row | {"capacity_mw": capacity} for row in hourly if capacity is not None]
    inputs = DayInputs(
        DAY,
        pl.DataFrame(ends),
        table("border_capacities", capacities),
        table("reserve_demand", demand),
        table("bids", bids),
        forecast,
    )
    results = day_results(inputs, AllocationSettings.model_validate(settings))
    labels = {"delivery_day": DAY, "version": 1}
    results["allocation_runs"] = results["allocation_runs"].with_columns(decided_at_utc=NOON)
    return {name: catalogue.conform(name, t.with_columns(**labels)) for name, t in results.items()}


def exchanges(results):
    rows = results["product_allocations"].filter(pl.col("allocated_mw") > 0)
    summed = rows.group_by(pl.col("from_zone") + pl.col("to_zone")).agg(pl.sum("allocated_mw"))
    return dict(summed.rows())


def accepted(results):
    rows = results["bid_results"].filter(pl.col("accepted_mw") > 0)
    return dict(rows.group_by("bid").agg(pl.max("accepted_mw")).rows())


def zonal(results, column, hour=0, **where):
    rows = results["procurement_results"].filter(mtu_start_utc=at(hour), **where)
    return dict(rows.select("zone", column).rows())


def prices(results, hour=0, **where):
    return zonal(results, "price_eur_per_mw_h", hour, **where)


def border(results, name="AB"):
    rows = results["border_allocations"]
    return rows.filter(mtu_start_utc=NOON, from_zone=name[0], to_zone=name[1]).row(0, named=True)
