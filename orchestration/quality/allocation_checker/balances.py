"""Demand is met by what is procured, exchanged, shared and substituted."""

from orchestration.quality.allocation_checker.results import (
    BIDS,
    BORDER,
    BOTH_SIDES,
    EXCHANGES,
    MTU,
    MW,
    PAIRS,
    PRODUCTS,
    RESERVE,
    SET_TOTALS,
    SETS,
    SUBSTITUTIONS,
    ZONES,
)
from orchestration.quality.comparisons import any_of, differs, exceeds
from orchestration.quality.rules import Rule

RULES = (
    Rule(
        "procurement_is_the_accepted_bids",
        "What a zone procures is the sum of its accepted bids, with and without exchange.",
        f"""select {RESERVE}, procured_mw, taken_mw, procured_alone_mw, taken_alone_mw
        from {ZONES}
        full join (
            select {RESERVE}, sum(accepted_mw) as taken_mw,
                sum(accepted_alone_mw) as taken_alone_mw
            from {BIDS} group by all having taken_mw + taken_alone_mw <> 0
        ) using ({RESERVE})
        where {differs("procured_mw", "coalesce(taken_mw, 0)", MW)}
            or {differs("procured_alone_mw", "coalesce(taken_alone_mw, 0)", MW)}""",
    ),
    Rule(
        "demand_is_met_or_short",
        "Procurement plus imports less exports, with what is shared or substituted, meets demand, "
        "or the shortfall is just the rest. A zone passes on only what it holds itself.",
        f"""select {RESERVE}, demand_mw, procured_mw + coalesce(moved.own_mw, 0) as kept_mw,
            procured_mw + coalesce(counted_mw, 0) + coalesce(swapped_mw, 0) as held_mw,
            procured_alone_mw + coalesce(swapped_alone_mw, 0) as held_alone_mw,
            shortfall_mw, shortfall_alone_mw
        from {ZONES}
        left join (
            select {RESERVE}, sum(counted) as counted_mw, sum(own) as own_mw
            from (
                select *, unnest([buyer, seller]) as zone,
                    unnest([allocated_mw, -paid_mw]) as counted,
                    unnest([paid_mw, -allocated_mw]) as own
                from {EXCHANGES} where allocated_mw <> 0
            ) group by all
        ) as moved using ({RESERVE})
        left join (
            select {RESERVE}, sum(way * substituted_mw) as swapped_mw,
                sum(way * substituted_alone_mw) as swapped_alone_mw
            from (
                select * replace (unnest([replaced_product, product]) as product),
                    unnest([1, -1]) as way
                from {SUBSTITUTIONS}
            ) group by all
        ) using ({RESERVE})
        where {exceeds("0", "least(kept_mw, held_mw)", MW)} or demand_mw is not null and (
            {differs("shortfall_mw", "greatest(demand_mw - held_mw, 0)", MW)}
            or {differs("shortfall_alone_mw", "greatest(demand_mw - held_alone_mw, 0)", MW)}
        )""",
    ),
    Rule(
        "no_shortfall_beside_a_free_bid",
        "No demand is left unmet while a divisible bid of the zone could freely supply more.",
        f"""select {RESERVE}, shortfall_mw, bid, volume_mw - accepted_mw as free_mw
        from {ZONES} as zones join {BIDS} using ({RESERVE})
        where shortfall_mw > {MW} and free_mw > {MW} and accepted_mw >= min_volume_mw
            and not is_block and coalesce(exclusive_group, linked_group, parent_bid) is null
            and not exists (
                from {SETS} as sets join {SET_TOTALS} as totals using ({MTU}, procurement_limit)
                where sets.mtu_start_utc = zones.mtu_start_utc and sets.zone = zones.zone
                    and sets.direction = zones.direction
                    and coalesce(sets.product, zones.product) = zones.product
                    and totals.procured_mw >= totals.max_procured_mw - {MW}
            )""",
    ),
    Rule(
        "uncoupled_zones_exchange_nothing",
        "A zone that lacks its bids or demand exchanges nothing.",
        f"""select {BORDER}, product, direction, allocated_mw from {BOTH_SIDES}
        where both_coupled is not true and {differs("allocated_mw", "0", MW)}""",
    ),
    Rule(
        "agreements_on_reserves_are_kept",
        "Sharing, substitution and the exchange between two TSOs stay within what was agreed, and "
        "a product replaces only a slower one.",
        any_of(
            f"""select {BORDER}, product, direction, shared_mw, max_shared_mw from {PRODUCTS}
            where shared_mw <> 0 and (shared_mw < -{MW} or paid_mw < -{MW}
                or {exceeds("shared_mw", "max_shared_mw", MW)})""",
            f"""select {RESERVE}, replaced_product, substituted_mw, max_substituted_mw
            from {SUBSTITUTIONS}
            where least(substituted_mw, substituted_alone_mw) < -{MW}
                or {exceeds("substituted_mw", "max_substituted_mw", MW)}
                or {exceeds("substituted_alone_mw", "max_substituted_mw", MW)}
                or (product, replaced_product)
                    not in (('aFRR', 'mFRR'), ('aFRR', 'RR'), ('mFRR', 'RR'))""",
            f"""select {BORDER}, direction, pair_limit, max_exchanged_mw,
                sum(allocated_mw) as exchanged_mw
            from {PAIRS} as pairs join {PRODUCTS} as products using ({BORDER}, direction)
            where coalesce(pairs.product, products.product) = products.product
            group by all having {exceeds("exchanged_mw", "max_exchanged_mw", MW)}""",
        ),
    ),
)
