"""Borders, CNECs and sets of zones keep their limits."""

from orchestration.quality.allocation_checker.results import (
    BORDER,
    BORDERS,
    BURDENS,
    CNECS,
    MTU,
    MW,
    PRODUCTS,
    SET_TOTALS,
    SHARE,
    in_force,
)
from orchestration.quality.comparisons import differs, exceeds
from orchestration.quality.rules import Rule

# greatest() passes over a null, so a border of unknown capacity may carry nothing.
_LIMIT_MW = "limit_share * greatest(capacity_mw, 0)"
_LIMIT_SLACK_MW = f"{MW} + {SHARE} * greatest(capacity_mw, 0)"
_WITHHELD_MW = "if(is_set_aside, set_aside_mw, allocated_mw)"

RULES = (
    Rule(
        "allocations_keep_their_limit",
        "The sum over products and directions, with no netting, is within the limit (Art. 8(7)).",
        f"""select {BORDER}, capacity_mw, limit_share, allocated_mw, products_mw
        from {BORDERS}
        full join (
            select {BORDER}, sum(allocated_mw) as products_mw, min(allocated_mw) as least_mw
            from {PRODUCTS} group by all
        ) using ({BORDER})
        where {differs("allocated_mw", "coalesce(products_mw, 0)", MW)} or least_mw < -{MW}
            or is_flow_based is not true
                and {exceeds("allocated_mw", _LIMIT_MW, _LIMIT_SLACK_MW)}""",
    ),
    Rule(
        "limits_rise_only_as_allowed",
        "A limit rises only with a reason, as far as it is used, and never above the scarcity "
        "share (Art. 5(1)(b)).",
        f"""select {BORDER}, default_limit_share, limit_share, scarcity_limit_share, allocated_mw
        from {BORDERS}
        where {exceeds("limit_share", "scarcity_limit_share", SHARE)}
            or {exceeds("default_limit_share", "limit_share", SHARE)}
            or limit_share > default_limit_share + {SHARE} and (
                limit_reason is null or {exceeds(_LIMIT_MW, "allocated_mw", _LIMIT_SLACK_MW)}
            )""",
    ),
    Rule(
        "the_rest_goes_to_energy",
        "The capacity left for the day-ahead market is the border's, less what is allocated, or "
        "set aside until intraday. In a flow-based domain it is the CNECs' that counts.",
        f"""select {BORDER}, capacity_mw, allocated_mw, remaining_capacity_mw from {BORDERS}
        where coalesce(capacity_mw, remaining_capacity_mw) is not null and not is_flow_based
            and {differs("remaining_capacity_mw", f"capacity_mw - {_WITHHELD_MW}", MW)}""",
    ),
    Rule(
        "procurement_keeps_its_limits",
        "A set of zones keeps its maximum, and its minimum or says what it lacks (Art. 5(2)).",
        f"""from {SET_TOTALS}
        where procured_mw > max_procured_mw + {MW}
            or {differs("minimum_missed_mw", "greatest(min_procured_mw - procured_mw, 0)", MW)}""",
    ),
    Rule(
        "what_is_set_aside_is_used_or_released",
        "Capacity set aside keeps the limit. Procurement stays within it, and releases the rest.",
        f"""select {BORDER}, set_aside_mw, allocated_mw, released_mw from {BORDERS}
        left join (
            select {BORDER}, max(allocated_mw - set_aside_mw) as beyond_own_mw
            from {in_force("balancing_value_forecasts")}
            join {PRODUCTS} using ({BORDER}, product, direction) group by all
        ) using ({BORDER})
        where (rules in ('italy_north_inverted', 'greece_italy')
            or coalesce(set_aside_mw, released_mw) is not null
        ) and (
            not is_set_aside or {exceeds("allocated_mw", "set_aside_mw", MW)}
            or beyond_own_mw > {MW}
            or {differs("released_mw", "set_aside_mw - allocated_mw", MW)}
            or not is_flow_based and {exceeds("set_aside_mw", _LIMIT_MW, _LIMIT_SLACK_MW)}
        )""",
    ),
    Rule(
        "cnecs_keep_their_limit",
        "What balancing takes from a CNEC is the sum of its burdening flows, within the highest "
        "share of its RAM. The rest goes to energy (HCZCAM Art. 17(3)).",
        f"""select {MTU}, cnec, ram_mw, allocated_mw, burdening_mw, remaining_ram_mw
        from {CNECS}
        full join (
            select {MTU}, cnec, sum(burden * allocated_mw) as burdening_mw
            from {BURDENS} join {BORDERS} using ({BORDER}) group by all
        ) using ({MTU}, cnec)
        where {differs("allocated_mw", "coalesce(burdening_mw, 0)", MW)}
            or {exceeds("allocated_mw", "scarcity_limit_share * greatest(ram_mw, 0)", MW)}
            or {exceeds("default_limit_share", "least(scarcity_limit_share, 1)", SHARE)}
            or {differs("remaining_ram_mw", "ram_mw - allocated_mw", MW)}""",
    ),
)
