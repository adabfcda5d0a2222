"""What each section of the report shows. Every figure comes from the warehouse's main study."""

from itertools import cycle

import numpy as np

from reports import charts
from reports.formatting import MoneyScale
from reports.review import figures, maps
from reports.warehouse import Connection, Row, provenance, rows, setting

_LISTED_ELEMENTS = 10


def overview(connection: Connection) -> Row:
    """The study, its recommendation and its ranking."""
    ranking = rows(
        connection,
        "from marts.ranking join marts.benefits using (configuration, is_status_quo, "
        "benefit_eur_per_year, tolerance_eur_per_year) order by rank",
    )
    benefits = [row["benefit_eur_per_year"] for row in ranking]
    low, high = min(0, *benefits), max(0, *benefits)
    span = (high - low) or 1
    for row, benefit in zip(ranking, benefits, strict=True):
        row["bar_start"] = 100 * (min(benefit, 0) - low) / span
        row["bar_width"] = 100 * abs(benefit) / span
    (size,) = rows(
        connection,
        """select count(*) as hours, count(distinct climate_year) as climate_years,
            min(mtu_start_utc) as first_mtu,
            (select count(*) from raw.nodes where scenario = 'main') as nodes,
            (select count(*) from staging.stg_elements where scenario = 'main') as elements,
            (select count(*) from staging.stg_units where scenario = 'main') as units
        from raw.mtus where scenario = 'main'""",
    )
    return {
        "name": setting(connection, "name") or "Bidding zone review",
        "size": size,
        "is_relaxed": setting(connection, "market.commitment") == "relaxed",
        "recommendation": rows(connection, "from marts.recommendation")[0],
        "findings": rows(connection, "from marts.findings order by position"),
        "ranking": ranking,
        "money": MoneyScale.fitting(*benefits),
    }


def configurations(connection: Connection, layout: maps.Layout | None) -> list[Row]:
    """Each configuration's zones and map. A zone that an alternative leaves alone is grey."""
    found = rows(
        connection,
        "from marts.ranking join raw.configurations using (configuration, is_status_quo) "
        "order by is_status_quo desc, position",
    )
    present: set[frozenset[str]] = set()
    for row in found:
        row["zones"] = rows(
            connection,
            """select zone, mean_price_eur_per_mwh, mean_net_position_mw,
                list(node order by node) as nodes
            from marts.zone_summaries join staging.stg_node_areas using (configuration, zone)
            where scenario = 'main' and configuration = ? group by all order by zone""",
            row["configuration"],
        )
        colours = cycle(charts.CATEGORIES)
        for zone in row["zones"]:
            zone["colour"] = charts.GREY if frozenset(zone["nodes"]) in present else next(colours)
        if row["is_status_quo"]:
            present = {frozenset(zone["nodes"]) for zone in row["zones"]}
        overloaded = rows(
            connection,
            "from marts.congested_elements where configuration = ? order by element, kind",
            row["configuration"],
        )
        row["map"] = layout and maps.zone_map(layout, row["zones"], overloaded)
    return found


def benefit(connection: Connection) -> Row:
    """The parts of each alternative's benefit, and who gains it."""
    alternatives = rows(
        connection,
        "select benefits.* from marts.benefits join marts.ranking using (configuration) "
        "where not benefits.is_status_quo order by rank",
    )
    money = MoneyScale.fitting(
        *(row[column] for row in alternatives for column in row if "_change_" in column)
    )
    for row, chart in zip(alternatives, figures.waterfalls(alternatives, money), strict=True):
        row["waterfall"] = chart
    countries = rows(
        connection,
        """select country, is_counted, list(country_benefits.benefit_eur_per_year order by rank)
            as benefits
        from marts.country_benefits join marts.ranking using (configuration)
        where not is_status_quo group by all order by is_counted desc, country""",
    )
    return {"alternatives": alternatives, "money": money, "countries": countries}


def congestion(connection: Connection) -> Row:
    """Overloads after the market, and the redispatch that removes them."""
    summaries = rows(
        connection,
        "from marts.configuration_summaries join raw.configurations using (configuration) "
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
    costs = (row["rao_cost_eur_per_year"] for row in summaries)
    return {"summaries": summaries, "elements": elements, "money": MoneyScale.fitting(*costs)}


def loop_flows(connection: Connection) -> Row:
    """Loop flows in each configuration, and the elements that carry the largest."""
    summaries = rows(
        connection,
        """select configuration, count(element) as element_count,
            avg(burdening_loop_flow_share) as mean_share,
            max(burdening_loop_flow_share) as max_share
        from raw.configurations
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


def nodal_prices(connection: Connection, layout: maps.Layout | None) -> Row:
    """Mean nodal prices, on the map and against zonal prices."""
    prices = rows(
        connection,
        "select node, mean_price_eur_per_mwh as price from marts.node_summaries order by node",
    )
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
    ranges = figures.price_ranges(zones)
    values = [row["price"] for row in prices]
    # A few nodes that shed load would otherwise take up the whole colour scale.
    low, high = np.quantile(values, [0.05, 0.95], method="inverted_cdf").tolist()
    return {
        "lowest": min(values),
        "highest": max(values),
        "map": layout and maps.price_map(layout, prices, (low, max(high, low + 1))),
        "ranges": ranges,
    }


def audit(connection: Connection) -> Row:
    """What was assumed, how well it was solved, and what was checked."""
    return {
        **provenance(connection),
        "notes": rows(
            connection,
            """select topic, subject, message,
                list(configuration order by configuration) filter (configuration is not null)
                    as configurations
            from marts.notes where scenario = 'main' group by all order by topic, subject, message
            """,
        ),
        "solves": rows(
            connection,
            """select step, count(*) as solve_count, sum(seconds) as seconds,
                histogram(status) as statuses,
                max(gap_share) as gap, max(greatest(objective_eur - bound_eur, 0)) as gap_eur
            from marts.solves where scenario = 'main' group by step
            order by list_position(['capacity', 'market', 'redispatch', 'nodal'], step)""",
        ),
    }


def _compared(connection: Connection) -> list[str]:
    """The status quo, and the best alternative if there is one."""
    found = rows(
        connection,
        "select arg_min(configuration, rank) as name from marts.ranking "
        "group by is_status_quo order by is_status_quo desc",
    )
    return [row["name"] for row in found]
