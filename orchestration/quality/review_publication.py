"""What must hold in the warehouse before a review is published.

Each comparison is written so that a null or a NaN fails it.
"""

from orchestration.quality.comparisons import any_of, differs, exceeds
from orchestration.quality.rules import Rule

_YEAR = "scenario, climate_year"
_CASE = f"{_YEAR}, configuration"
_YEAR_MTU = f"{_YEAR}, mtu_start_utc"
_CASE_MTU = f"{_CASE}, mtu_start_utc"
_CASE_MTUS = "(from raw.mtus cross join (select configuration from raw.configurations))"

# Well above a solver's feasibility tolerance, and well below anything that a reader would notice.
_SLACK_MW = 0.05


def _exceeds(value: str, limit: str, slack: float | str = _SLACK_MW) -> str:
    return exceeds(value, limit, slack)


def _differs(left: str, right: str, slack: float | str = _SLACK_MW) -> str:
    return differs(left, right, slack)


def _incomplete(table: str, item: str, expected: str, *, nodal: bool = False) -> str:
    """MTUs in which `table` lacks or repeats one of the items that `expected` lists."""
    key = _YEAR_MTU if nodal else _CASE_MTU
    # The sum of hashes tells one set of names from another without a join row by row.
    tally = f"count(*) as row_count, sum(hash({item})) as names"
    return f"""
        select '{table}' as table_name, {key},
            wanted.row_count as expected_rows, coalesce(found.row_count, 0) as found_rows
        from (
            from {"raw.mtus" if nodal else _CASE_MTUS}
            natural join (select * exclude ({item}), {tally} from ({expected}) group by all)
        ) as wanted
        full join (select {key}, {tally} from {table} group by all) as found using ({key})
        where wanted.names is distinct from found.names"""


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
        having {_differs("sum(mw)", "0")} or count(mw) < count(*)"""


_NEVER_EMPTY = (
    "raw.mtus",
    "raw.configurations",
    "raw.nodes",
    "raw.settings",
    "marts.zone_results",
    "marts.unit_dispatch",
    "marts.welfare",
    "marts.redispatch_costs",
    "marts.nodal_prices",
    "marts.nodal_welfare",
    "marts.solves",
    "marts.ranking",
)
_ZONES = "select distinct configuration, zone from raw.node_zones"
_NODES = "select scenario, node from raw.nodes"
_UNITS = "select scenario, unit, kind from staging.stg_units"
_ELEMENTS = "select scenario, element, kind from staging.stg_elements"

_COMPLETENESS = (
    Rule(
        "nothing_is_empty",
        "The study has hours, configurations and a grid, and every step has results.",
        any_of(
            *(
                f"select '{name}' as empty_table where not exists (from {name})"
                for name in _NEVER_EMPTY
            )
        ),
    ),
    Rule(
        "no_mtu_is_missing",
        "Every case has each zone, node, unit and element exactly once in every MTU.",
        any_of(
            _incomplete("raw.zone_results", "zone", _ZONES),
            _incomplete("raw.node_results", "node", _NODES),
            _incomplete("raw.unit_results", "unit, kind", _UNITS),
            _incomplete("raw.element_flows", "element, kind", _ELEMENTS),
        ),
    ),
    Rule(
        "no_nodal_mtu_is_missing",
        "The nodal run has each node, unit and element exactly once in every MTU.",
        any_of(
            _incomplete("raw.nodal_node_results", "node", _NODES, nodal=True),
            _incomplete("raw.nodal_unit_results", "unit, kind", _UNITS, nodal=True),
            _incomplete("raw.nodal_flows", "element, kind", _ELEMENTS, nodal=True),
        ),
    ),
    Rule(
        "no_solve_is_missing",
        "Every week has its base case, market and nodal solve, and every day with a violation "
        "its redispatch.",
        f"""
        with wanted as (
            select {_CASE}, unnest(['capacity', 'market']) as step, week, null::date as day
            from {_CASE_MTUS}
            union select {_YEAR}, null, 'nodal', week, null from raw.mtus
            union select {_CASE}, 'redispatch', week, day
            from marts.violations join raw.mtus using ({_YEAR_MTU})
        )
        from wanted
        except select {_CASE}, step, week, if(step = 'redispatch', day, null)
        from (select *, period_start_utc as mtu_start_utc from raw.solves)
        join raw.mtus using ({_YEAR_MTU})""",
    ),
    Rule(
        "bounds_are_below_objectives",
        "Every solve has a proven bound, and it does not exceed the objective.",
        "from raw.solves where "
        + _exceeds("bound_eur", "objective_eur", "0.01 + 1e-6 * abs(objective_eur)")
        + " or not isfinite(objective_eur)",
    ),
    Rule(
        "prices_are_numbers",
        "Every zonal and nodal price is a finite number.",
        any_of(
            *(
                f"select {key}, price_eur_per_mwh from {table} "
                "where isfinite(price_eur_per_mwh) is not true"
                for key, table in (
                    (f"{_CASE_MTU}, zone", "raw.zone_results"),
                    (f"{_YEAR_MTU}, node", "raw.nodal_node_results"),
                )
            )
        ),
    ),
)

_BALANCES = (
    Rule(
        "net_positions_sum_to_zero",
        "Net positions add up to zero in every MTU, in the market and after redispatch.",
        f"""
        select {_CASE_MTU}, sum(net_position_mw) as market_mw,
            sum(net_position_after_redispatch_mw) as after_redispatch_mw
        from raw.zone_results group by all
        having {_differs("market_mw", "0")} or {_differs("after_redispatch_mw", "0")}""",
    ),
    Rule(
        "zones_balance",
        "A zone's output less the load served is its net position, before and after redispatch.",
        f"""
        select {_CASE_MTU}, zone, net_position_mw, surplus_mw, net_position_after_redispatch_mw,
            surplus_after_redispatch_mw
        from raw.zone_results
        left join (
            select {_CASE_MTU}, zone,
                sum(delivered_mw - load_mw + load_shedding_mw) as surplus_mw,
                sum(
                    delivered_mw + upward_mw - downward_mw + spill_mw - spill_after_redispatch_mw
                    - load_mw + load_shedding_after_redispatch_mw
                ) as surplus_after_redispatch_mw
            from intermediate.int_area_results group by all
        ) using ({_CASE_MTU}, zone)
        where {_differs("surplus_mw", "net_position_mw")}
            or {_differs("surplus_after_redispatch_mw", "net_position_after_redispatch_mw")}""",
    ),
    Rule(
        "exchanges_match_net_positions",
        "The exchanges over a zone's borders add up to its net position.",
        f"""
        select {_CASE_MTU}, zone, net_position_mw, coalesce(exported_mw, 0) as exported_mw
        from raw.zone_results
        left join (
            select {_CASE_MTU}, zone, sum(mw) as exported_mw
            from (
                select {_CASE_MTU}, unnest([from_zone, to_zone]) as zone,
                    unnest([exchange_mw, -exchange_mw]) as mw
                from raw.border_results
            )
            group by all
        ) using ({_CASE_MTU}, zone)
        where {_differs("coalesce(exported_mw, 0)", "net_position_mw")}""",
    ),
    Rule(
        "nodes_balance_after_redispatch",
        "After redispatch, what a node injects flows out over its elements.",
        _unbalanced_nodes(
            _CASE_MTU,
            "select *, after_redispatch_mw as mw from raw.unit_results",
            "select *, load_shedding_after_redispatch_mw - load_mw - spill_after_redispatch_mw "
            "as mw from raw.node_results",
            "select *, flow_after_redispatch_mw as mw from raw.element_flows",
        ),
    ),
    Rule(
        "nodes_balance_in_the_nodal_run",
        "In the nodal run, what a node injects flows out over its elements.",
        _unbalanced_nodes(
            _YEAR_MTU,
            "select *, output_mw as mw from raw.nodal_unit_results",
            "select *, load_shedding_mw - load_mw - spill_mw as mw from raw.nodal_node_results",
            "select *, flow_mw as mw from raw.nodal_flows",
        ),
    ),
    Rule(
        "stores_end_level",
        "A store ends the horizon at the same level in every configuration and in the nodal run.",
        f"""
        select {_YEAR}, unit, min(level_mwh) as lowest_mwh, max(level_mwh) as highest_mwh
        from (
            select {_YEAR_MTU}, unit, unnest([level_mwh, level_after_redispatch_mwh]) as level_mwh
            from raw.unit_results where kind = 'storage'
            union all select {_YEAR_MTU}, unit, level_mwh
            from raw.nodal_unit_results where kind = 'storage'
        )
        semi join (select {_YEAR}, max(mtu_start_utc) as mtu_start_utc from raw.mtus group by all)
            using ({_YEAR_MTU})
        group by all
        having {_differs("highest_mwh", "lowest_mwh")} or count(level_mwh) < count(*)""",
    ),
)

_LIMITS = (
    Rule(
        "units_keep_their_limits",
        "No unit produces more than is available.",
        f"from raw.unit_results where {_exceeds('market_mw', 'available_mw')} "
        f"or {_exceeds('after_redispatch_mw', 'available_mw')}",
    ),
    Rule(
        "the_market_keeps_its_capacities",
        "No CNEC carries more than its RAM, and no exchange exceeds its NTC.",
        any_of(
            f"from marts.cnec_flows where {_exceeds('market_flow_mw', 'ram_mw')}",
            "from raw.border_results where border_kind <> 'flow_based' and "
            f"({_exceeds('exchange_mw', 'forward_ntc_mw')} "
            f"or {_exceeds('-exchange_mw', 'backward_ntc_mw')})",
        ),
    ),
    Rule(
        "margins_add_up",
        "RAM is Fmax less FRM and F0, plus AMR (BZR Art. 6(16)).",
        "select * exclude (ptdfs) from marts.cnec_margins where "
        + _differs("ram_mw", "fmax_mw - frm_mw - f0_ccr_mw + amr_mw"),
    ),
    Rule(
        "no_overload_is_left",
        "No limit is violated after redispatch or in the nodal run, in N or N-1.",
        any_of(
            "from raw.violations where stage <> 'market'",
            "select 'redispatch' as stage, * from raw.element_flows where limit_mw is not null "
            f"and {_exceeds('abs(flow_after_redispatch_mw)', 'limit_mw')}",
            "select 'nodal' as stage, * from raw.nodal_flows where limit_mw is not null "
            f"and {_exceeds('abs(flow_mw)', 'limit_mw')}",
        ),
    ),
)

_FLOW_PARTS = "allocated_flow_mw + internal_flow_mw + loop_flow_mw + phase_shifter_flow_mw"
_WELFARE_PARTS = "consumer_surplus_eur + producer_surplus_eur + congestion_revenue_eur"
# Utility at VOLL runs to billions an hour, and a double keeps some 16 digits of it.
_SLACK_EUR = "0.01 + 1e-11 * abs(utility_eur)"

_IDENTITIES = (
    Rule(
        "flow_parts_add_up",
        "The parts of a flow add up to the flow, and the zones' parts to its internal and loop "
        "flow.",
        "select * exclude (zone_flows_mw) from raw.flow_parts where "
        f"{_differs(_FLOW_PARTS, 'abs(flow_mw)')} or "
        + _differs("list_sum(zone_flows_mw)", "internal_flow_mw + loop_flow_mw"),
    ),
    Rule(
        "every_monitored_flow_is_decomposed",
        "Each monitored line and transformer has its flow parts, before and after redispatch.",
        f"""
        select {_CASE_MTU}, stage, element, kind
        from raw.element_flows cross join (values ('market'), ('redispatch')) as stages (stage)
        anti join (from raw.flow_parts where contingency is null)
            using ({_CASE_MTU}, stage, element, kind)
        where limit_mw is not null and kind <> 'link'""",
    ),
    Rule(
        "welfare_adds_up",
        "Welfare is utility less generation cost, and also the sum of consumer surplus, producer "
        "surplus and congestion revenue.",
        any_of(
            f"from marts.welfare where {_differs('welfare_eur', _WELFARE_PARTS, _SLACK_EUR)}",
            *(
                f"from {table} where "
                + _differs("welfare_eur", "utility_eur - generation_cost_eur", _SLACK_EUR)
                for table in ("marts.welfare", "marts.nodal_welfare")
            ),
        ),
    ),
    Rule(
        "congestion_revenue_matches_prices",
        "Congestion revenue is what importing zones pay less what exporting zones receive.",
        f"""
        select {_CASE_MTU}, congestion_revenue_eur, traded_eur
        from marts.welfare
        full join (
            select {_CASE_MTU}, -sum(price_eur_per_mwh * net_position_mw) as traded_eur,
                0.01 + {_SLACK_MW} * sum(abs(price_eur_per_mwh)) as slack_eur
            from raw.zone_results group by all
        ) using ({_CASE_MTU})
        where {_differs("congestion_revenue_eur", "traded_eur", "slack_eur")}""",
    ),
    Rule(
        "countries_add_up",
        "The countries' benefits add up to the gain in welfare less the rise in redispatch cost.",
        f"""
        with net as (
            select configuration, is_status_quo, sum(eur * annual_factor) as net_eur
            from (
                select {_CASE}, welfare_eur as eur from marts.welfare
                union all select {_CASE}, -rao_cost_eur from marts.redispatch_costs
            )
            join intermediate.int_year_weights using ({_YEAR})
            join raw.configurations using (configuration)
            where scenario = 'main'
            group by all
        )
        select configuration, countries_eur,
            net_eur - (select max(net_eur) from net where is_status_quo) as whole_grid_eur
        from net
        left join (
            select configuration, sum(benefit_eur_per_year) as countries_eur
            from marts.country_benefits group by all
        ) using (configuration)
        where {_differs("countries_eur", "whole_grid_eur", "1 + 1e-11 * abs(net_eur)")}""",
    ),
    Rule(
        "the_best_is_recommended",
        "Every configuration has a benefit, and the one recommendation has the highest.",
        any_of(
            """
            select configuration, benefit_eur_per_year
            from raw.configurations left join marts.ranking using (configuration)
            where isfinite(benefit_eur_per_year + tolerance_eur_per_year) is not true
                or benefit_eur_per_year
                    > 1 + (select min(benefit_eur_per_year) from marts.recommendation)""",
            "select count(statement) as recommendations from marts.recommendation "
            "having recommendations <> 1",
        ),
    ),
)

RULES: tuple[Rule, ...] = _COMPLETENESS + _BALANCES + _LIMITS + _IDENTITIES
