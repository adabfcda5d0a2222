"""The climate years that best stand for all, by their residual load (BZR Art. 4(4))."""

from collections.abc import Mapping
from itertools import combinations

import numpy as np
import polars as pl

from orchestration.ingest.notes import Notes
from orchestration.ingest.review.market_data import HOURS, MarketData
from orchestration.ingest.review.series import Array
from orchestration.ingest.review.units.hourly import Hourly

Residuals = dict[str, Array]
"""One year's hourly residual load in MW, by area."""

_LEVELS = 400


def pick_years(residuals: Mapping[int, Residuals], count: int, notes: Notes) -> list[int]:
    """The set whose pooled hours are distributed most like those of all years.

    Its distance is the integral of (F_set - F_all)^2 over MW, for the distribution functions F:
    that of the whole system plus those of the areas.
    """
    years = sorted(residuals)
    areas = sorted(set.intersection(*(set(residuals[year]) for year in years)))
    totals = [np.sum([residuals[year][area] for area in areas], axis=0) for year in years]
    products = _products(totals)
    for area in areas:
        products += _products([residuals[year][area] for year in years])
    sets = np.array(list(combinations(range(len(years)), count)))
    pairs = ((one, other) for one in sets.T for other in sets.T)
    distance = np.abs(sum(products[one, other] for one, other in pairs)) / count**2
    # Of sets that only rounding tells apart, the earliest.
    best = int(np.argmax(distance <= distance.min() + 1e-9 * products.max()))
    chosen = [years[index] for index in sets[best]]
    figures = "; ".join(
        f"{years[i]}: mean {totals[i].mean():,.0f} MW, peak {totals[i].max():,.0f} MW"
        for i in sets[best]
    )
    notes.add(
        "assumed",
        "Climate years",
        f"Picked with equal weights from {len(years)} years between {years[0]} and {years[-1]}: "
        f"{', '.join(map(str, chosen))}. Of all {len(sets):,} sets, this one's hourly residual "
        "load is distributed most like that of all years, in each area and in total: the Cramér "
        f"distance is {distance[best]:,.3g} MW, and {np.median(distance):,.3g} MW for the median "
        f"set. Total residual load in {figures}; in all years: mean "
        f"{np.concatenate(totals).mean():,.0f} MW, peak {np.concatenate(totals).max():,.0f} MW.",
    )
    return chosen


def _products(samples: list[Array]) -> Array:
    """For each two years, the integral of (F_one - F_all) x (F_other - F_all)."""
    low, high = min(map(np.min, samples)), max(map(np.max, samples))
    step = (high - low) / _LEVELS
    levels = low + step * (np.arange(_LEVELS) + 0.5)
    shares = np.array([np.searchsorted(np.sort(mw), levels) / len(mw) for mw in samples])
    shares -= shares.mean(axis=0)
    return np.asarray(shares @ shares.T * step)


def nodal_residuals(tables: Mapping[str, pl.DataFrame]) -> Residuals:
    """By country: load less inflow and the available output that varies in time."""
    hourly = Hourly(tables["mtus"]["mtu_start_utc"], tables["series"])
    found: Residuals = {}
    for sign, rows, quantity in (
        (1, tables["loads"], "load"),
        (-1, tables["generators"].drop_nulls("max_output_series"), "max_output"),
        (-1, tables["stores"], "inflow"),
    ):
        for (country,), part in rows.join(tables["nodes"], "node").group_by("country"):
            found[country] = found.get(country, 0) + sign * hourly.values(part, quantity).sum(1)
    return found


def zonal_residuals(data: MarketData, year: int, market_nodes: list[str]) -> Residuals:
    """By market node of the grid: demand less inflow and the output of wind and sun."""
    own = pl.col("market_node").is_in(market_nodes) & (pl.col("climate_year") == year)
    demand = data.demand.filter(own)
    found = {
        node: mw.to_numpy().copy()
        for node, mw in zip(demand["market_node"], demand["hourly_mw"], strict=True)
    }
    own &= pl.col("market_node").is_in(list(found))
    output = (
        data.capacities.drop_nulls("capacity_mw")
        .join(data.technologies, "technology", maintain_order="left")
        .join(data.capacity_factors.filter(own), ["market_node", "profile"], maintain_order="left")
    )
    for node, mw, share in zip(
        output["market_node"], output["capacity_mw"], output["hourly_share"], strict=True
    ):
        found[node] -= mw * share.to_numpy()
    week_of_hour = np.arange(HOURS) // 168 + 1
    for (node,), rows in data.inflows.filter(own).drop_nulls().group_by("market_node"):
        weekly_mwh = np.bincount(rows["week"].to_numpy(), rows["inflow_mwh"].to_numpy(), 54)
        found[node] -= weekly_mwh[week_of_hour] / 168
    return found
