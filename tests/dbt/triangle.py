"""The triangle of the worked examples as raw tables, written out and not solved.

N, S and E each have a plant, at 10, 50 and 35 EUR/MWh. S takes 900 MW, and N-S may carry 360.
An idle battery at E gives the checks on stores something to look at.
"""

from datetime import datetime

import polars as pl

from orchestration import catalogue

HOURS = [datetime(2030, 1, 1, hour) for hour in (0, 1)]
COST = {"N": 10, "S": 50, "E": 35}
LIMIT = {"N-S": 360, "N-E": 900, "E-S": 900}
SECURE = {"N": 540, "S": 360, "E": 0}
SECURE_FLOW = {"N-S": 360, "N-E": 180, "E-S": 180}
NODAL_PRICE = {"N": 10, "S": 50, "E": 30}
CASES = {
    "status_quo": {
        "zone": {"N": "A", "S": "A", "E": "B"},
        "price": {"A": 10, "B": 10},
        "net_position": {"A": 0, "B": 0},
        "exchange": {("A", "B"): 0},
        "market": {"N": 900, "S": 0, "E": 0},
        "flow": {"N-S": 600, "N-E": 300, "E-S": 300},
        "cnec": ("N-E", 1000, 100, 300, 100, 700, 0, 0),
    },
    "split": {
        "zone": {node: node for node in COST},
        "price": NODAL_PRICE,
        "net_position": {"N": 540, "S": -540, "E": 0},
        "exchange": {("N", "S"): 360, ("E", "N"): -180, ("E", "S"): 180},
        "market": SECURE,
        "flow": SECURE_FLOW,
        "cnec": ("N-S", 400, 40, 0, 0, 360, 360, 60),
    },
}


def triangle_tables(configurations=("status_quo", "split")):
    """Every raw table. The first configuration is the status quo."""
    tables = {name: [] for name in catalogue.REVIEW_TABLES}

    def add(name, *leading, **named):
        """Values in the table's column order, after its scenario and climate year."""
        fixed = {"scenario": "main", "climate_year": 2030}
        columns = catalogue.TABLES[name].columns
        row = dict(zip((c for c in columns if c not in fixed), leading, strict=False)) | named
        tables[name].append({column: (fixed | row).get(column) for column in columns})

    _inputs(add, configurations)
    _nodal_run(add)
    for name in configurations:
        _case(add, name, CASES[name])
    return {name: pl.DataFrame(rows, catalogue.schema_of(name)) for name, rows in tables.items()}


def _inputs(add, configurations):
    add("input_files", "grid", "grid.nc", None, "0" * 64)
    add("settings", "name", "Triangle", False)
    add("settings", "redispatch.upward_markup_share", "0.2", False)
    add("settings", "redispatch.coordination", "full", True)
    add("settings", "market.commitment", "full", True)
    add("settings", "capacity.ptdf_threshold", "0.1", True)
    add("settings", "publication.large_csv", "false", True)
    add("settings", "capacity.ntc_share", "0.35", True)
    add("settings", "assessment.same_within_share", "0.001", True)
    add("settings", "assessment.discount_rate_share", "0.05", False)
    add("settings", "assessment.loop_flow_threshold_share", "0.1", True)
    add("settings", "assessment.renewable_technologies", '["wind", "solar"]', True)
    add("input_notes", "assumed", "ratings", "The ratings are invented.")
    add("climate_years", 1)
    for hour in HOURS:
        add("mtus", hour, hour.date(), 1)
    for position, name in enumerate(configurations, 1):
        add("configurations", name, position == 1, position)
    for node, place in {"N": (9, 53), "S": (9, 48), "E": (15, 50)}.items():
        add("nodes", node, "CZ" if node == "E" else "DE", None, 380, *place)
        add("generators", node, node, "gas", 1000, 1000, None, 0, None, COST[node])
    add("stores", "battery", "E", "battery", 10, 10, None, -10, None, 0, None, 20, 5, 1, 1, 0, 0)
    add("loads", "town", "S", 900)
    for line, limit in LIMIT.items():
        add("branches", line, "line", *line.split("-"), 380, 1000, 0, limit / 0.9)


def _nodal_run(add):
    add("solves", None, "nodal", HOURS[0], "optimal", 46_800, 46_800, 0.1)
    for hour in HOURS:
        add("nodal_constraints", hour, "N-S", "line", None, None, "direct", 360, 60)
        add("nodal_unit_results", hour, "battery", "storage", 0, 0, 5)
        for node, output in SECURE.items():
            load = 900 * (node == "S")
            add(
                "nodal_node_results", hour, node, NODAL_PRICE[node], load, 0, 0, load * 1e4, 0, 0, 0
            )
            add("nodal_unit_results", hour, node, "generator", output, output * COST[node])
        for line, flow in SECURE_FLOW.items():
            add("nodal_flows", hour, line, "line", LIMIT[line], flow)


def _case(add, name, case):
    zones = sorted(case["price"])
    is_congested = case["market"] != SECURE
    market_cost = 2 * sum(output * COST[node] for node, output in case["market"].items())
    costs = {"capacity": market_cost, "market": market_cost}
    for step, cost in (costs | ({"redispatch": 54_000} if is_congested else {})).items():
        add("solves", name, step, HOURS[0], "optimal", cost, cost, 0.1)
    for node, zone in case["zone"].items():
        add("node_zones", name, node, zone)
    for position, zone in enumerate(zones, 1):
        add("hubs", name, 1, position, zone, "zone")

    for hour in HOURS:
        at = (name, hour)
        cne, fmax, frm, f0, amr, ram, used, shadow_price = case["cnec"]
        cnec = ("Core", cne, "line", None, None, "direct", cne != "N-S" or not is_congested)
        margins = (fmax, frm, case["flow"][cne], f0, f0, amr, ram)
        add("cnec_results", *at, *cnec, *margins, [0.0] * len(zones), used, shadow_price)
        for zone, net in case["net_position"].items():
            add("zone_results", *at, zone, case["price"][zone], net, net)
        for border, exchange in case["exchange"].items():
            add("border_results", *at, *border, "flow_based", exchange)
        add("unit_results", *at, "battery", "storage", 10, 0, 0, 0, 0, 0, 5, 5)
        for node, output in case["market"].items():
            move_cost = (SECURE[node] - output) * COST[node]
            markup = 0.2 * max(move_cost, 0)
            money = (output * COST[node], move_cost + markup, markup)
            add("unit_results", *at, node, "generator", 1000, output, SECURE[node], *money)
            load = 900 * (node == "S")
            add("node_results", *at, node, load, 0, 0, 0, 0, load * 1e4, 0, 0, 0, 0, 0)
        if is_congested:
            add("violations", name, "market", hour, "N-S", "line", None, None, 600, 360, 240)
        for line, limit in LIMIT.items():
            flows = {"market": case["flow"][line], "redispatch": SECURE_FLOW[line]}
            add("element_flows", *at, line, "line", limit, *flows.values())
            for stage, flow in flows.items():
                # In the status quo, A's own trade causes every flow; after the split, none.
                own = flow * is_congested
                parts = (flow - own, own * (line == "N-S"), own * (line != "N-S"), 0)
                by_zone = [own] + [0] * (len(zones) - 1)
                element = (line, "line", None, None, "direct", limit / 0.9, flow)
                add("flow_parts", name, stage, hour, *element, *parts, by_zone)
