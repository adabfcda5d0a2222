"""The sections on the grid and on prices, for the main study."""

from itertools import cycle

import numpy as np

from reports import charts
from reports.formatting import MoneyScale
from reports.review import figures, maps
from reports.warehouse import Connection, Row, rows

_LISTED_ELEMENTS = 10
# The share of hours at each end of a duration curve that may lie outside its chart.
_TAIL_SHARE = 0.05


def configurations(connection: Connection, layout: maps.Layout | None) -> list[Row]:
    """Each configuration's zones and map. A zone that an alternative leaves alone is grey."""
    found = rows(
        connection,
        "from marts.ranking join (select configuration, position from marts.benefits) "
        "using (configuration) order by is_status_quo desc, position",
    )
    present: set[frozenset[str]] = set()
    for row in found:
        row["zones"] = rows(
            connection,
            """select zone, mean_price_eur_per_mwh, mean_net_position_mw,
                coalesce(list(node order by node) filter (node is not null), []) as nodes
            from marts.zone_summaries left join raw.node_zones using (configuration, zone)
            where configuration = ? group by all order by zone""",
            row["configuration"],
        )
        colours = cycle(charts.CATEGORIES)
        for zone in row["zones"]:
            zone["colour"] = charts.GREY if frozenset(zone["nodes"]) in present else next(colours)
        if row["is_status_quo"]:
            present = {frozenset(zone["nodes"]) for zone in row["zones"] if zone["nodes"]}
        row["map"] = layout and maps.zone_map(layout, row["zones"])
    return found


def congestion(connection: Connection, layout: maps.Layout | None) -> Row:
    """Overloads after the market, and the redispatch that removes them."""
    summaries = rows(
        connection,
        "from marts.configuration_summaries join marts.benefits using (configuration) "
        "order by is_status_quo desc, position",
    )
    elements = rows(
        connection,
        """select element, kind, from_node, to_node, max(max_excess_mw) as max_excess_mw,
            map(list(configuration), list(overloaded_time_share)) as shares,
            count(*) over () as total
        from marts.congested_elements
        left join (from staging.stg_elements where scenario = 'main') using (element, kind)
        group by element, kind, from_node, to_node
        order by max(excess_mwh_per_year) desc, element, kind limit ?""",
        _LISTED_ELEMENTS,
    )
    overloads, moves = {}, {}
    if layout and elements:
        query = "from marts.congested_elements where configuration = ? order by element, kind"
        for name in _compared(connection):
            overloaded = rows(connection, query, name)
            overloads[name] = maps.congestion_map(layout, overloaded) if overloaded else None
        moves = _redispatch_maps(connection, layout)
    return {
        "summaries": summaries,
        "elements": elements,
        "money": MoneyScale.fitting(*(row["rao_cost_eur_per_year"] for row in summaries)),
        "overload_maps": overloads,
        "redispatch_maps": moves,
    }


def _redispatch_maps(connection: Connection, layout: maps.Layout) -> dict[str, str | None]:
    """Where units move, on one scale. Empty where no unit's node is known."""
    moves = {
        name: rows(
            connection,
            """select node, if(dispatch_change_mw > 0, 'Upward', 'Downward') as direction,
                round(sum(abs(dispatch_change_mw) * represented_day_count * annual_factor) / 1e3, 3)
                    as gwh
            from marts.unit_dispatch
            join intermediate.int_sample_weights using (scenario, climate_year, mtu_start_utc)
            join intermediate.int_year_weights using (scenario, climate_year)
            where scenario = 'main' and configuration = ? and node is not null
            group by all having gwh > 0 order by all""",
            name,
        )
        for name in _compared(connection)
    }
    largest = max((row["gwh"] for found in moves.values() for row in found), default=None)
    if largest is None:
        return {}
    return {
        name: maps.redispatch_map(layout, found, largest) if found else None
        for name, found in moves.items()
    }


def price_durations(connection: Connection, configurations: list[Row]) -> Row:
    """Each configuration's price duration curves, with climate years weighted, on one scale."""
    points = rows(
        connection,
        """with hours as (
            select configuration, zone, price_eur_per_mwh as price,
                sum(annual_factor) over (partition by configuration, zone order by price desc)
                / sum(annual_factor) over (partition by configuration, zone) as reached
            from marts.zone_results
            join intermediate.int_year_weights using (scenario, climate_year)
            where scenario = 'main' and price is not null
        ),
        levels as (select * replace (max(reached) as reached) from hours group by all),
        steps as (
            select configuration, zone, step / 200 as share
            from (select distinct configuration, zone from levels), range(201) as steps (step)
        )
        select steps.*, round(price, 2) as price
        from steps asof join levels on steps.configuration = levels.configuration
            and steps.zone = levels.zone and share - 1e-9 <= reached
        order by all""",
    )
    prices = [row["price"] for row in points]
    if not prices:
        return {"charts": {}, "is_cut": False}
    # A few hours at the value of lost load would otherwise flatten every curve.
    low, high = np.quantile(prices, [_TAIL_SHARE, 1 - _TAIL_SHARE]).tolist()
    reach = max(high - low, abs(high), 1)
    low, high = max(min(prices), low - reach), min(max(prices), high + reach)
    domain = (min(low, 0) - 0.03 * reach, high + 0.03 * reach)
    return {
        "charts": {
            row["configuration"]: figures.price_durations(
                [point for point in points if point["configuration"] == row["configuration"]],
                row["zones"],
                domain,
            )
            for row in configurations
        },
        "is_cut": min(prices) < domain[0] or max(prices) > domain[1],
        "lowest": min(prices),
        "highest": max(prices),
    }


def loop_flows(connection: Connection) -> Row:
    """Loop flows in each configuration, and the elements that carry the largest."""
    summaries = rows(
        connection,
        """select configuration, count(element) as element_count,
            avg(burdening_loop_flow_share) as mean_share,
            max(burdening_loop_flow_share) as max_share
        from (select configuration, position from marts.benefits)
        left join (from marts.element_summaries where from_zone <> to_zone) using (configuration)
        group by configuration, position order by position""",
    )
    largest = {}
    for name in _compared(connection):
        elements = rows(
            connection,
            "from marts.element_summaries where configuration = ? and mean_loop_flow_mw >= 0.5 "
            "order by mean_loop_flow_mw desc, element, kind limit ?",
            name,
            _LISTED_ELEMENTS,
        )
        largest[name] = figures.flow_parts(elements) if elements else None
    return {"summaries": summaries, "largest": largest}


def nodal_prices(connection: Connection, layout: maps.Layout | None) -> Row | None:
    """Mean nodal prices, on the map and against zonal prices."""
    prices = rows(
        connection,
        "select node, mean_price_eur_per_mwh as price from marts.node_summaries order by node",
    )
    if not prices:
        return None
    zones = {
        name: rows(
            connection,
            """select zone as label, zones.mean_price_eur_per_mwh as zonal,
                quantile_disc(nodes.mean_price_eur_per_mwh, 0.05) as low,
                quantile_disc(nodes.mean_price_eur_per_mwh, 0.95) as high
            from marts.zone_summaries as zones
            join raw.node_zones using (configuration, zone)
            join marts.node_summaries as nodes using (node)
            where configuration = ? group by label, zonal order by label""",
            name,
        )
        for name in _compared(connection)
    }
    ranges = figures.price_ranges(zones) if all(zones.values()) else {}
    values = [row["price"] for row in prices]
    # A few nodes that shed load would otherwise take up the whole colour scale.
    low, high = np.quantile(values, [0.05, 0.95], method="inverted_cdf").tolist()
    return {
        "lowest": min(values),
        "highest": max(values),
        "map": layout and maps.price_map(layout, prices, (low, max(high, low + 1))),
        "ranges": ranges,
    }


def _compared(connection: Connection) -> list[str]:
    """The status quo, and the recommended or else the best alternative, if there is one."""
    found = rows(
        connection,
        "select arg_min(configuration, if(is_recommended, 0, rank)) as name "
        "from marts.ranking group by is_status_quo order by is_status_quo desc",
    )
    return [row["name"] for row in found]
