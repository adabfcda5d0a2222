"""The day-ahead market, where a rule set clears order books with the bids."""

from orchestration.quality.allocation_checker.results import (
    BORDER,
    BORDERS,
    BOTH_SIDES,
    CNECS,
    ENERGY,
    MTU,
    MW,
    PRICE,
    PTDFS,
    RUNS,
)
from orchestration.quality.comparisons import any_of, differs
from orchestration.quality.rules import Rule

_TRADE = f"""(
    select {MTU}, zone, sum(out_mw) as export_room_mw, sum(in_mw) as import_room_mw,
        bool_or(is_flow_based) as is_hub
    from (
        select *, unnest([from_zone, to_zone]) as zone,
            unnest([remaining_capacity_mw, 0]) as out_mw,
            unnest([0, remaining_capacity_mw]) as in_mw
        from {BORDERS}
    ) group by all)"""

RULES = (
    Rule(
        "energy_fits_in_what_is_left",
        "Net positions sum to zero, and fit in the capacity and the RAM that balancing leaves.",
        any_of(
            f"""select {MTU}, sum(net_position_mw) as total_mw from {ENERGY}
            group by all having {differs("total_mw", "0", 10 * MW)}""",
            f"""select {MTU}, zone, net_position_mw from {ENERGY} join {_TRADE} using ({MTU}, zone)
            where not is_hub and (net_position_mw > export_room_mw + {MW}
                or -net_position_mw > import_room_mw + {MW})""",
            f"""select {MTU}, cnec, energy_flow_mw, remaining_ram_mw from {CNECS}
            where energy_flow_mw > remaining_ram_mw + {MW}""",
            f"""select {MTU}, cnec, energy_flow_mw, sum(ptdf * net_position_mw) as recomputed_mw
            from {CNECS} join {PTDFS} using ({MTU}, cnec) join {ENERGY} using ({MTU}, zone)
            anti join (select {MTU} from {BORDERS} where not is_flow_based) using ({MTU})
            group by all having {differs("energy_flow_mw", "recomputed_mw", 10 * MW)}""",
        ),
    ),
    Rule(
        "energy_is_priced_by_its_congestion",
        "A CNEC has a shadow price only where it is full. Over an NTC, capacity that balancing "
        "uses is worth no less there than the day-ahead spread that it leaves, where one "
        "optimisation weighs the two.",
        any_of(
            f"""select {MTU}, cnec, energy_shadow_price_eur_per_mwh from {CNECS}
            where energy_shadow_price_eur_per_mwh < -{PRICE}
                or energy_shadow_price_eur_per_mwh > {PRICE}
                and {differs("energy_flow_mw", "remaining_ram_mw", MW)}""",
            f"""select {BORDER}, product, direction, difference_eur_per_mw_h,
                sink.price_eur_per_mwh - source.price_eur_per_mwh as spread_eur_per_mwh
            from {BOTH_SIDES}
            join (
                select {BORDER}, coalesce(markup_eur_per_mwh, 0) as markup_eur_per_mwh
                from {BORDERS} where not is_flow_based and not is_set_aside
            ) using ({BORDER})
            anti join (from {RUNS} where optimisation_steps = 2) using (delivery_day)
            join (select * rename (zone as from_zone) from {ENERGY}) as source
                using ({MTU}, from_zone)
            join (select * rename (zone as to_zone) from {ENERGY}) as sink using ({MTU}, to_zone)
            where paid_mw > {MW}
                and spread_eur_per_mwh + markup_eur_per_mwh > difference_eur_per_mw_h + {PRICE}""",
        ),
    ),
)
