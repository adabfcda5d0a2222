"""Market nodes outside the grid: each is one node and one zone, joined by links at its NTCs."""

from collections import defaultdict
from collections.abc import Mapping
from math import ceil, cos, hypot, radians

import numpy as np
import polars as pl

from orchestration.ingest.review.series import Array
from orchestration.ingest.review.zonal.context import (
    Context,
    Row,
    fleet_error,
    frame_of,
    require_known,
)
from orchestration.ingest.review.zonal.market_nodes import country_of

_LINK_MW = 1000
# Rough centres, as longitude and latitude. They only choose the side on which a link arrives.
_CENTRES = {
    **{"AL": (20, 41), "AT": (14, 47.5), "BA": (18, 44), "BE": (4.5, 50.6), "BG": (25, 43)},
    **{"CH": (8, 47), "CZ": (15.5, 50), "DE": (10, 51), "DKE1": (12, 55.5), "DK": (9, 56)},
    **{"EE": (25.5, 58.5), "ES": (-3.5, 40), "FI": (26, 63), "FR": (2.5, 47), "GB": (-1, 52)},
    **{"GR": (22, 39), "HR": (16, 45.5), "HU": (19.5, 47), "IE": (-8, 53), "ITN1": (10, 45.5)},
    **{"IT": (12.5, 42.5), "LT": (24, 55), "LU": (6, 49.7), "LV": (25, 57), "MD": (28.5, 47)},
    **{"ME": (19, 42.7), "MK": (21.7, 41.6), "NL": (5.5, 52), "NO": (8, 60), "PL": (19, 52)},
    **{"PT": (-8, 39.5), "RO": (25, 46), "RS": (21, 44), "SE04": (14, 56), "SE": (15, 59)},
    **{"SI": (15, 46), "SK": (19.5, 48.7), "TR": (33, 39), "UA": (31, 49)},
}


def given_ntcs(context: Context) -> dict[tuple[str, str], Array]:
    """The NTC of each direction in each hour. An hourly one outranks a constant."""
    ends, hours = ("from_market_node", "to_market_node"), len(context.profiles.mtus)
    constant = context.data.ntcs.drop_nulls().select(*ends, "ntc_mw").rows()
    ntcs = {(start, end): np.full(hours, ntc_mw) for start, end, ntc_mw in constant}
    for start, end in context.data.hourly_ntcs.select(ends).rows():
        rows = context.rows("hourly_ntcs", from_market_node=start, to_market_node=end)
        if (values := context.hourly(rows, f"NTC from {start} to {end}")) is not None:
            ntcs[start, end] = values
    return dict(sorted(ntcs.items()))


def outside_tables(
    grid: Mapping[str, pl.DataFrame], outside: tuple[str, ...], context: Context
) -> dict[str, pl.DataFrame]:
    """`nodes`, `node_zones` and `links` with those of the market nodes outside."""
    if not outside:
        return {}
    for name in sorted({*grid["nodes"]["node"], *grid["node_zones"]["zone"]} & set(outside)):
        problem = f"'{name}' is a market node outside the grid, and also a node or zone in it"
        raise fleet_error(problem, "Correct the column 'market_node' of the zones table.")
    for nodes in context.settings.landing_nodes.values():
        require_known("landing_nodes", nodes, grid["nodes"]["node"], "a node of the grid")
    names = pl.DataFrame({"node": outside})
    added = {
        "nodes": names.with_columns(
            country=pl.Series(map(country_of, outside)),
            market_node="node",
            voltage_kv=pl.lit(grid["nodes"]["voltage_kv"].max()),
        ),
        "node_zones": grid["configurations"]
        .select("configuration")
        .join(names.with_columns(zone="node"), how="cross", maintain_order="left_right"),
        "links": frame_of("links", _links(grid, outside, context)),
    }
    return {
        name: pl.concat([grid[name], rows], how="diagonal_relaxed") for name, rows in added.items()
    }


def _links(
    grid: Mapping[str, pl.DataFrame], outside: tuple[str, ...], context: Context
) -> list[Row]:
    ntcs, modelled = given_ntcs(context), {*grid["nodes"]["market_node"], *outside}
    # A link starts outside the grid.
    borders = {
        tuple(sorted(pair, key=lambda name: (name not in outside, name)))
        for pair in ntcs
        if set(pair) <= modelled and set(pair) & set(outside)
    }
    rows = []
    for start, end in sorted(borders):
        limits = []
        for way in ((start, end), (end, start)):
            if way not in ntcs:
                problem = f"there is no NTC from {way[0]} to {way[1]}, only the other way"
                raise fleet_error(problem, "Give it in the market table 'ntcs', with 0 if meant.")
            limits.append(context.profiles.fixed(f"NTC from {way[0]} to {way[1]}", ntcs[way]))
        (forward_mw, forward), (backward_mw, backward) = limits
        count = max(1, ceil(max(forward_mw, backward_mw) / _LINK_MW))
        nodes = [end] if end in outside else _landing_nodes(grid, start, end, count, context)
        rows += [
            {"element": f"{start}-{node}", "from_node": start, "to_node": node}
            | {"max_flow_mw": forward_mw / len(nodes), "max_flow_series": forward}
            | {"min_flow_mw": 0.0 - backward_mw / len(nodes), "min_flow_series": backward}
            for node in nodes
        ]
    return rows


def _landing_nodes(
    grid: Mapping[str, pl.DataFrame], start: str, end: str, count: int, context: Context
) -> list[str]:
    """The study's, or else meshed nodes of the highest voltage on the side that faces `start`."""
    own = grid["nodes"].filter(market_node=end)
    if stated := set(context.settings.landing_nodes.get(start, ())) & set(own["node"]):
        return sorted(stated)
    branches: dict[str, int] = defaultdict(int)
    for node in (*grid["branches"]["from_node"], *grid["branches"]["to_node"]):
        branches[node] += 1
    centre = _CENTRES.get(start) or _CENTRES.get(country_of(start))

    def rank(row: Row) -> tuple[bool, float, float, int, str]:
        distance, node = np.inf, row["node"]
        if centre and row.get("longitude_deg") is not None:
            east = (row["longitude_deg"] - centre[0]) * cos(radians(centre[1]))
            distance = hypot(east, row["latitude_deg"] - centre[1])
        return branches[node] < 2, -min(row["voltage_kv"], 380), distance, -branches[node], node

    ranked = sorted(own.to_dicts(), key=rank)
    nodes = [row["node"] for row in ranked[:count] if rank(row)[:2] == rank(ranked[0])[:2]]
    statement = "With no fleet.landing_nodes, links from outside the grid arrive at nodes we chose"
    item = f"{start} to {end} ({' and '.join(nodes)})"
    context.remark("fall_back", "Market nodes", statement, item)
    return nodes
