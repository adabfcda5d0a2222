"""No result is missing."""

from orchestration.quality.comparisons import any_of, exceeds
from orchestration.quality.review_publication.keys import (
    CASE,
    CASE_MTU,
    CASE_MTUS,
    IF_REDISPATCHED,
    NODAL_MTUS,
    YEAR,
    YEAR_MTU,
)
from orchestration.quality.rules import Rule


def _incomplete(table: str, item: str, expected: str, *, nodal: bool = False) -> str:
    """MTUs in which `table` lacks or repeats one of the items that `expected` lists."""
    key = YEAR_MTU if nodal else CASE_MTU
    # The sum of hashes tells one set of names from another without a join row by row.
    tally = f"count(*) as row_count, sum(hash({item})) as names"
    return f"""
        select '{table}' as table_name, {key},
            wanted.row_count as expected_rows, coalesce(found.row_count, 0) as found_rows
        from (
            from {NODAL_MTUS if nodal else CASE_MTUS}
            natural join (select * exclude ({item}), {tally} from ({expected}) group by all)
        ) as wanted
        full join (select {key}, {tally} from {table} group by all) as found using ({key})
        where wanted.names is distinct from found.names"""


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

RULES = (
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
        "The nodal run has each node, unit and element exactly once in every MTU of its weeks.",
        any_of(
            _incomplete("raw.nodal_node_results", "node", _NODES, nodal=True),
            _incomplete("raw.nodal_unit_results", "unit, kind", _UNITS, nodal=True),
            _incomplete("raw.nodal_flows", "element, kind", _ELEMENTS, nodal=True),
        ),
    ),
    Rule(
        "no_solve_is_missing",
        "Every week has its base case, market and nodal solve, and every day with a violation "
        "its redispatch, as far as they are simulated.",
        f"""
        with wanted as (
            select {CASE}, unnest(['capacity', 'market']) as step, week, null::date as day
            from {CASE_MTUS}
            union select {YEAR}, null, 'nodal', week, null from {NODAL_MTUS}
            union select {CASE}, 'redispatch', week, day
            from marts.violations join raw.mtus using ({YEAR_MTU}) {IF_REDISPATCHED}
        )
        from wanted
        except select {CASE}, step, week, if(step = 'redispatch', day, null)
        from (select *, period_start_utc as mtu_start_utc from raw.solves)
        join raw.mtus using ({YEAR_MTU})""",
    ),
    Rule(
        "bounds_are_below_objectives",
        "Every solve has a proven bound, and it does not exceed the objective.",
        "from raw.solves where "
        + exceeds("bound_eur", "objective_eur", "0.01 + 1e-6 * abs(objective_eur)")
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
                    (f"{CASE_MTU}, zone", "raw.zone_results"),
                    (f"{YEAR_MTU}, node", "raw.nodal_node_results"),
                )
            )
        ),
    ),
)
