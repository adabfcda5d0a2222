"""Prices, income and the objective follow from the volumes."""

from orchestration.quality.allocation_checker.results import (
    BIDS,
    BORDER,
    BORDERS,
    BOTH_SIDES,
    BURDENS,
    CNECS,
    HOURS,
    MTU,
    MW,
    PAIRS,
    PRICE,
    PRODUCTS,
    RESERVE,
    RUNS,
    ZONES,
    in_force,
)
from orchestration.quality.comparisons import any_of, differs, exceeds
from orchestration.quality.rules import Rule

_INCOME_EUR = f"if(abs(paid_mw) < 1e-7, 0, paid_mw * czc_price_eur_per_mw_h * {HOURS})"
_INCOME_SLACK_EUR = "0.001 + 1e-6 * (allocated_mw + coalesce(czc_price_eur_per_mw_h, 0))"
_HOW = f"(select * exclude (allocated_mw, mtu_minutes, version) from {BORDERS})"
# Pay-as-bid, the zonal prices are marginal ones that nobody is paid.
_WORTH = "if(is_paid_as_bid or is_flow_based, difference_eur_per_mw_h, czc_price_eur_per_mw_h)"

RULES = (
    Rule(
        "no_accepted_bid_loses_money",
        "The zone's price covers each accepted bid, and each block over its period.",
        f"""select delivery_day, bid, if(is_block, bid_start_utc, mtu_start_utc) as start_utc,
            avg(zones.price_eur_per_mw_h - bids.price_eur_per_mw_h) as margin_eur_per_mw_h
        from {BIDS} as bids left join {ZONES} as zones using ({RESERVE})
        where accepted_mw > {MW} group by all
        having {exceeds("0", "margin_eur_per_mw_h", PRICE)}
            or count(zones.price_eur_per_mw_h) < count(*)""",
    ),
    Rule(
        "capacity_is_priced_at_the_difference",
        "The price of capacity is the difference of the zonal prices (Art. 10(2)), "
        "pay-as-cleared over an NTC.",
        f"""select {BORDER}, product, direction, czc_price_eur_per_mw_h, difference_eur_per_mw_h,
            paid_mw > {MW} as is_used
        from {BOTH_SIDES} left join {_HOW} using ({BORDER})
        where not is_paid_as_bid and is_flow_based is not true and if(
            is_used,
            {differs("czc_price_eur_per_mw_h", "difference_eur_per_mw_h", PRICE)},
            abs(czc_price_eur_per_mw_h - greatest(difference_eur_per_mw_h, 0)) > {PRICE}
        )""",
    ),
    Rule(
        "capacity_in_use_earns_its_forecast",
        "Capacity in use is worth no less than its forecast value for energy, where one "
        "optimisation weighs the two. A forecast spread is the initial one plus its mark-up "
        "(Art. 6(5), 8(6)).",
        f"""select {BORDER}, product, direction, {_WORTH} as worth_eur_per_mw_h,
            forecast_value_eur_per_mwh,
            initial_value_eur_per_mwh + markup_eur_per_mwh as parts_eur_per_mwh
        from {BOTH_SIDES} left join {_HOW} using ({BORDER})
        where paid_mw > {MW} and (is_set_aside or is_on_books) is not true
            and {exceeds("forecast_value_eur_per_mwh", "worth_eur_per_mw_h", PRICE)}
            or allocated_mw > {MW} and rules = 'nordic'
            and {differs("forecast_value_eur_per_mwh", "parts_eur_per_mwh", PRICE)}""",
    ),
    Rule(
        "capacity_to_spare_is_free",
        "Capacity that was set aside for a product and is not all used has a price of 0, unless a "
        "limit per pair of TSOs holds it back.",
        f"""select {BORDER}, product, direction, czc_price_eur_per_mw_h, released_mw
        from {PRODUCTS} join {_HOW} using ({BORDER})
        left join (
            select {BORDER}, product, direction, set_aside_mw as own_mw
            from {in_force("balancing_value_forecasts")}
        ) using ({BORDER}, product, direction)
        anti join {PAIRS} using ({BORDER}, direction)
        where coalesce(own_mw, set_aside_mw) > allocated_mw + {MW}
            and released_mw > {MW} and paid_mw > {MW} and not is_paid_as_bid and not is_flow_based
            and {differs("czc_price_eur_per_mw_h", "0", PRICE)}""",
    ),
    Rule(
        "flow_based_capacity_is_priced_at_its_cnecs",
        "A CNEC has no negative price, and a border in use is priced at no less than the CNECs "
        "that it burdens (Art. 10(3)).",
        any_of(
            f"select {MTU}, cnec from {CNECS} where czc_price_eur_per_mw_h < -{PRICE}",
            f"""select {BORDER}, product, direction, czc_price_eur_per_mw_h, cnecs_eur_per_mw_h
            from {PRODUCTS} join (
                select {BORDER}, sum(burden * czc_price_eur_per_mw_h) as cnecs_eur_per_mw_h
                from {BURDENS} join {CNECS} using ({MTU}, cnec) group by all
            ) using ({BORDER})
            where paid_mw > {MW} and not is_paid_as_bid
                and {exceeds("cnecs_eur_per_mw_h", "czc_price_eur_per_mw_h", 10 * PRICE)}""",
        ),
    ),
    Rule(
        "income_is_volume_times_price",
        "Congestion income is the MW exchanged times their price and hours (Art. 11(1)). "
        "Pay-as-bid, neither is known before the day-ahead market has cleared.",
        f"""select {BORDER}, product, direction, congestion_income_eur from {PRODUCTS}
        where if(
            is_paid_as_bid and paid_mw > 0,
            coalesce(czc_price_eur_per_mw_h, congestion_income_eur) is not null,
            {differs("congestion_income_eur", _INCOME_EUR, _INCOME_SLACK_EUR)}
        )""",
    ),
    Rule(
        "the_objective_is_what_the_day_costs",
        "The objective is the accepted bids plus the forecast value of the capacity taken, and "
        "its bound is not above it (Art. 8(4)). Capacity set aside costs nothing more. A value "
        "from order books is not stored, and can only add to the rest.",
        f"""select delivery_day, objective_eur, bound_eur, coalesce(cost_eur, 0) as recomputed_eur,
            0.01 + 1e-6 * coalesce(size, 0) as slack_eur
        from {RUNS}
        left join (
            select delivery_day, sum(mw * price * {HOURS}) as cost_eur,
                sum(mw + abs(price)) as size
            from (
                select delivery_day, mtu_minutes, accepted_mw as mw, price_eur_per_mw_h as price
                from {BIDS}
                union all
                select delivery_day, mtu_minutes, allocated_mw, forecast_value_eur_per_mwh
                from {BORDERS} where not is_set_aside and (not is_on_books or rules = 'italy_north')
            ) where mw <> 0 group by all
        ) using (delivery_day)
        left join (
            select delivery_day, bool_and(is_set_aside or not is_on_books) as is_stored
            from {BORDERS} group by all
        ) using (delivery_day)
        where {exceeds("recomputed_eur", "objective_eur", "slack_eur")}
            or is_stored is not false and {exceeds("objective_eur", "recomputed_eur", "slack_eur")}
            or {exceeds("bound_eur", "objective_eur", "slack_eur")}""",
    ),
)
