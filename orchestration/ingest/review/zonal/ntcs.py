"""The reference grid's NTCs as the given NTCs of borders inside the grid (BZR Art. 6(17))."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np
import polars as pl

from orchestration.ingest.review.series import Array
from orchestration.ingest.review.zonal.context import Context, Row
from orchestration.ingest.review.zonal.outside import given_ntcs


def ntc_rows(grid: Mapping[str, pl.DataFrame], context: Context) -> list[Row]:
    """An NTC for each border between two zones that consist of whole market nodes."""
    inside = set(grid["nodes"]["market_node"])
    ntcs = {pair: mw for pair, mw in given_ntcs(context).items() if set(pair) <= inside}
    places = grid["node_zones"].join(grid["nodes"].select("node", "market_node"), "node")
    rows = []
    for (configuration,), own in places.group_by("configuration"):
        members = own.select("market_node", "zone").unique()
        cut = set(members.filter(pl.col("market_node").is_duplicated())["zone"])
        zone_of = {name: zone for name, zone in members.rows() if zone not in cut}
        borders: dict[tuple[str, str], list[Array]] = defaultdict(list)
        for (start, end), ntc_mw in ntcs.items():
            if start not in zone_of or end not in zone_of:
                statement = "A zone that splits a market node takes no NTC of the market data"
                context.remark("ignored", "NTCs", statement, configuration)
            elif zone_of[start] != zone_of[end]:
                borders[zone_of[start], zone_of[end]].append(ntc_mw)
        zones = dict(own.select("node", "zone").rows())
        ends = grid["branches"].select("from_node", "to_node").rows()
        wired = {frozenset((zones[one], zones[other])) for one, other in ends}
        linked_mw: dict[tuple[str, str], float] = defaultdict(float)
        for link in grid["links"].sort("element").to_dicts():
            one, other = zones[link["from_node"]], zones[link["to_node"]]
            linked_mw[one, other] += max(link["max_flow_mw"], 0)
            linked_mw[other, one] += max(-link["min_flow_mw"], 0)
        for border, parts in borders.items():
            key = {"configuration": configuration, "from_zone": border[0], "to_zone": border[1]}
            is_wired, link_mw = frozenset(border) in wired, linked_mw.get(border)
            name = " to ".join(border)
            split = _by_kind(np.sum(parts, axis=0), is_wired, link_mw, name, context)
            for kind, ntc_mw in split.items():
                rows += [
                    key | {"border_kind": kind, "month": month, "ntc_mw": mw, "ntc_method": "given"}
                    for month, mw in _by_month(ntc_mw, name, context).items()
                ]
    return rows


def _by_kind(
    ntc_mw: Array, is_wired: bool, link_mw: float | None, name: str, context: Context
) -> dict[str, Array]:
    """A reference NTC covers the whole border. Its links take their part first."""
    if link_mw is None:
        if not is_wired:
            context.remark("ignored", "NTCs", "Nothing in the grid joins these zones", name)
        return {"ntc": ntc_mw} if is_wired else {}
    if not is_wired:
        return {"hvdc": ntc_mw}
    context.remark("assumed", "NTCs", "The links take their rating, and AC the rest", name)
    return {"hvdc": np.minimum(ntc_mw, link_mw), "ntc": np.maximum(ntc_mw - link_mw, 0)}


def _by_month(ntc_mw: Array, name: str, context: Context) -> dict[int | None, float]:
    if (ntc_mw == ntc_mw[0]).all():
        return {None: float(ntc_mw[0])}
    context.remark("assumed", "NTCs", "Inside the grid, an hourly NTC is its monthly mean", name)
    months = context.profiles.mtus.dt.month().to_numpy()
    return {int(month): float(ntc_mw[months == month].mean()) for month in np.unique(months)}
