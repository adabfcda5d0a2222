"""Energy balances in every zone and at every node."""

from orchestration.quality.comparisons import differs
from orchestration.quality.review_publication.keys import CASE_MTU, IF_REDISPATCHED, YEAR, YEAR_MTU
from orchestration.quality.rules import Rule

_NODE_MW = (
    "load_shedding{0}_mw + demand_response{0}_mw + elastic_response_mw - load_mw - spill{0}_mw"
)
# Only the DC part of a flow balances: the market does not supply the losses.
_OFFSET_MW = "coalesce(flow_offset_mw, 0)"


def _unbalanced_nodes(key: str, units: str, nodes: str, flows: str) -> str:
    """Nodes whose injection differs from what flows out. Each source has a column `mw`."""
    return f"""
        select {key}, node, sum(mw) as imbalance_mw
        from (
            select {key}, node, mw
            from ({units}) join staging.stg_units using (scenario, unit, kind)
            union all select {key}, node, mw from ({nodes})
            union all select {key}, unnest([from_node, to_node]), unnest([-mw, mw])
            from ({flows}) join staging.stg_elements using (scenario, element, kind)
        )
        group by all
        having {differs("sum(mw)", "0")} or count(mw) < count(*)"""


RULES = (
    Rule(
        "net_positions_sum_to_zero",
        "Net positions add up to zero in every MTU, in the market and after redispatch.",
        f"""
        select {CASE_MTU}, sum(net_position_mw) as market_mw,
            sum(net_position_after_redispatch_mw) as after_redispatch_mw
        from raw.zone_results group by all
        having {differs("market_mw", "0")} or {differs("after_redispatch_mw", "0")}""",
    ),
    Rule(
        "zones_balance",
        "A zone's output less the load served is its net position, before and after redispatch.",
        f"""
        select {CASE_MTU}, zone, net_position_mw, surplus_mw, net_position_after_redispatch_mw,
            surplus_after_redispatch_mw
        from raw.zone_results
        left join (
            select {CASE_MTU}, zone,
                sum(delivered_mw - served_load_mw) as surplus_mw,
                sum(
                    delivered_mw + upward_mw - downward_mw + spill_mw - spill_after_redispatch_mw
                    - served_load_mw - load_shedding_mw + load_shedding_after_redispatch_mw
                ) as surplus_after_redispatch_mw
            from intermediate.int_area_results group by all
        ) using ({CASE_MTU}, zone)
        where {differs("surplus_mw", "net_position_mw")}
            or {differs("surplus_after_redispatch_mw", "net_position_after_redispatch_mw")}""",
        is_by_week=True,
    ),
    Rule(
        "exchanges_match_net_positions",
        "The exchanges over a zone's borders add up to its net position.",
        f"""
        select {CASE_MTU}, zone, net_position_mw, coalesce(exported_mw, 0) as exported_mw
        from raw.zone_results
        left join (
            select {CASE_MTU}, zone, sum(mw) as exported_mw
            from (
                select {CASE_MTU}, unnest([from_zone, to_zone]) as zone,
                    unnest([exchange_mw, -exchange_mw]) as mw
                from raw.border_results
            )
            group by all
        ) using ({CASE_MTU}, zone)
        where {differs("coalesce(exported_mw, 0)", "net_position_mw")}""",
        is_by_week=True,
    ),
    Rule(
        "nodes_balance_after_redispatch",
        "After redispatch, what a node injects flows out over its elements.",
        _unbalanced_nodes(
            CASE_MTU,
            f"select *, after_redispatch_mw as mw from raw.unit_results {IF_REDISPATCHED}",
            f"select *, {_NODE_MW.format('_after_redispatch')} as mw "
            f"from raw.node_results {IF_REDISPATCHED}",
            f"select *, flow_after_redispatch_mw - {_OFFSET_MW} as mw "
            f"from raw.element_flows {IF_REDISPATCHED}",
        ),
        is_by_week=True,
    ),
    Rule(
        "nodes_balance_in_the_nodal_run",
        "In the nodal run, what a node injects flows out over its elements.",
        _unbalanced_nodes(
            YEAR_MTU,
            "select *, output_mw as mw from raw.nodal_unit_results",
            f"select *, {_NODE_MW.format('')} as mw from raw.nodal_node_results",
            f"select *, flow_mw - {_OFFSET_MW} as mw from raw.nodal_flows",
        ),
        is_by_week=True,
    ),
    Rule(
        "stores_end_level",
        "A store ends the horizon at the same level in every configuration and in the nodal run.",
        f"""
        select {YEAR}, unit, min(level_mwh) as lowest_mwh, max(level_mwh) as highest_mwh
        from (
            select {YEAR_MTU}, unit, unnest([level_mwh, level_after_redispatch_mwh]) as level_mwh
            from raw.unit_results where kind = 'storage'
            union all select {YEAR_MTU}, unit, level_mwh
            from raw.nodal_unit_results where kind = 'storage'
        )
        semi join (select {YEAR}, max(mtu_start_utc) as mtu_start_utc from raw.mtus group by all)
            using ({YEAR_MTU})
        group by all
        having {differs("highest_mwh", "lowest_mwh")} or count(level_mwh) < count(*)""",
    ),
)
