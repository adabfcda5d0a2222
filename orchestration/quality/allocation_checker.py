"""The checker of an allocation. It shares no code with the model, and reads stored results alone.

It proves that each day in force is feasible, priced by the rules and costs what is claimed. That
nothing cheaper exists rests on the solver's bound.
"""

from orchestration.catalogue import ALLOCATION_RESULTS
from orchestration.quality.comparisons import any_of, differs, exceeds
from orchestration.quality.rules import Rule

# Results are rounded to 1e-6, and a solver takes nearly 0 or 1 for a whole decision.
_MW = 0.001
_PRICE = 0.0001
_SHARE = 1e-6

_MTU = "delivery_day, mtu_start_utc"
_BORDER = f"{_MTU}, from_zone, to_zone"
_RESERVE = f"{_MTU}, zone, product, direction"
_HOURS = "mtu_minutes / 60"


def in_force(table: str) -> str:
    """The rows of a stored result that belong to their day's latest version."""
    return f"""(from raw.{table} semi join (
        select delivery_day, max(version) as version from raw.allocation_runs group by all
    ) using (delivery_day, version))"""


_RUNS = in_force("allocation_runs")
_BIDS = in_force("bid_results")
_BORDERS = in_force("border_allocations")
_PRODUCTS = in_force("product_allocations")
_ZONES = in_force("procurement_results")
_SETS = in_force("procurement_limit_results")

_MARKETS = f"""(
    select {_MTU}, product, direction from {_BIDS}
    union select {_MTU}, product, direction from {_ZONES}
    union select {_MTU}, product, direction from {_PRODUCTS})"""

# Upward reserve travels with the capacity that it uses, and downward reserve against it.
_EXCHANGES = f"""(
    select *, if(direction = 'up', from_zone, to_zone) as seller,
        if(direction = 'up', to_zone, from_zone) as buyer
    from {_PRODUCTS})"""

_BOTH_SIDES = f"""(
    select exchanges.*, seller.is_coupled and buyer.is_coupled as both_coupled,
        buyer.price_eur_per_mw_h - seller.price_eur_per_mw_h as difference_eur_per_mw_h
    from {_EXCHANGES} as exchanges
    left join (select * rename (zone as seller) from {_ZONES}) as seller
        using ({_MTU}, seller, product, direction)
    left join (select * rename (zone as buyer) from {_ZONES}) as buyer
        using ({_MTU}, buyer, product, direction))"""

_SET_TOTALS = f"""(
    select {_MTU}, procurement_limit, min_procured_mw, max_procured_mw, minimum_missed_mw,
        coalesce(sum(procured_mw) filter (
            sets.product is null or sets.product = zones.product
        ), 0) as procured_mw
    from {_SETS} as sets
    left join (select {_RESERVE}, procured_mw from {_ZONES}) as zones
        using ({_MTU}, zone, direction)
    group by all)"""


def _midnight_utc(day: str) -> str:
    return f"timezone('UTC', timezone('Europe/Brussels', ({day})::timestamp))"


def _gaps(table: str, item: str) -> str:
    """Days on which the table has no rows, or one of its items lacks or repeats an MTU."""
    return f"""
        select delivery_day, '{table}' as table_name, {item},
            len(wanted) as expected_mtus, len(found) as found_mtus
        from (
            select delivery_day, mtu_minutes, range({_midnight_utc("delivery_day")},
                {_midnight_utc("delivery_day + 1")}, to_minutes(mtu_minutes)) as wanted
            from {_RUNS}
        )
        left join (
            select delivery_day, mtu_minutes, {item}, list_sort(list(mtu_start_utc)) as found
            from {in_force(table)} group by all
        ) using (delivery_day, mtu_minutes)
        where wanted is distinct from found"""


_COMPLETENESS = (
    Rule(
        "no_allocation_is_missing",
        "Every stored result belongs to an allocation, and a day keeps all its earlier versions.",
        any_of(
            *(
                f"select distinct delivery_day, version, '{table}' as table_name from raw.{table} "
                "anti join raw.allocation_runs using (delivery_day, version)"
                for table in ALLOCATION_RESULTS
                if table != "allocation_runs"
            ),
            "select delivery_day, count(*) as versions from raw.allocation_runs group by all "
            "having list_sort(list(version)) <> range(1, max(version) + 1)",
        ),
    ),
    Rule(
        "no_allocated_mtu_is_missing",
        "Every border, both ways, has each MTU of the 23, 24 or 25 hours once. Wherever a product "
        "is offered or needed, every border and every zone has a result for it.",
        any_of(
            _gaps("border_allocations", "from_zone, to_zone"),
            f"""select {_BORDER}, product, direction from {_MARKETS} join {_BORDERS} using ({_MTU})
            except select {_BORDER}, product, direction from {_PRODUCTS}""",
            f"""select {_RESERVE} from {_MARKETS}
            join (select {_MTU}, from_zone as zone from {_BORDERS}) using ({_MTU})
            except select {_RESERVE} from {_ZONES}""",
            f"""select {_BORDER} from {_BORDERS} except
            select {_MTU}, to_zone, from_zone from {_BORDERS}""",
        ),
    ),
)

_BID_RULES = (
    Rule(
        "bids_keep_their_volumes",
        "A bid is left, or taken between its minimum and its volume: whole, if indivisible.",
        any_of(
            *(
                f"""select {_MTU}, bid, min_volume_mw, volume_mw, {mw} from {_BIDS}
                where {differs(mw, "0", _MW)}
                    and ({exceeds(mw, "volume_mw", _MW)} or {exceeds("min_volume_mw", mw, _MW)})"""
                for mw in ("accepted_mw", "accepted_alone_mw")
            )
        ),
    ),
    Rule(
        "blocks_are_level",
        "A block is taken at the same MW in every MTU of its period.",
        f"""select delivery_day, bid, bid_start_utc,
            min(accepted_mw) as least_mw, max(accepted_mw) as most_mw
        from {_BIDS} where is_block group by all having {differs("least_mw", "most_mw", _MW)}""",
    ),
    Rule(
        "exclusive_bids_exclude_each_other",
        "Of an exclusive group, at most one bid is taken in an MTU, and one block in a day.",
        any_of(
            f"""select {_MTU}, exclusive_group, count(*) as taken from {_BIDS}
            where exclusive_group is not null and accepted_mw > {_MW}
            group by all having taken > 1""",
            f"""select delivery_day, exclusive_group, count(distinct (bid, bid_start_utc)) as taken
            from {_BIDS} where exclusive_group is not null and is_block and accepted_mw > {_MW}
            group by all having taken > 1""",
        ),
    ),
    Rule(
        "linked_bids_go_together",
        "Linked bids are taken to the same share, and a child to no greater share than its parent.",
        any_of(
            f"""select {_MTU}, linked_group from {_BIDS}
            where linked_group is not null and volume_mw > 0 group by all
            having max((accepted_mw - {_MW}) / volume_mw)
                > min((accepted_mw + {_MW}) / volume_mw)""",
            f"""select {_MTU}, bid, parent_bid, accepted_mw from {_BIDS}
            left join (
                select {_MTU}, bid as parent_bid, (accepted_mw + {_MW}) / volume_mw as parent_share
                from {_BIDS} where volume_mw > 0
            ) using ({_MTU}, parent_bid)
            where parent_bid is not null
                and {exceeds("accepted_mw", "coalesce(parent_share, 0) * volume_mw", _MW)}""",
        ),
    ),
)

_BALANCES = (
    Rule(
        "procurement_is_the_accepted_bids",
        "What a zone procures is the sum of its accepted bids, with and without exchange.",
        f"""select {_RESERVE}, procured_mw, taken_mw, procured_alone_mw, taken_alone_mw
        from {_ZONES}
        full join (
            select {_RESERVE}, sum(accepted_mw) as taken_mw,
                sum(accepted_alone_mw) as taken_alone_mw
            from {_BIDS} group by all having taken_mw + taken_alone_mw <> 0
        ) using ({_RESERVE})
        where {differs("procured_mw", "coalesce(taken_mw, 0)", _MW)}
            or {differs("procured_alone_mw", "coalesce(taken_alone_mw, 0)", _MW)}""",
    ),
    Rule(
        "demand_is_met_or_short",
        "Procurement plus imports less exports meets demand, or the shortfall is just the rest.",
        f"""select {_RESERVE}, demand_mw, procured_mw + coalesce(net_import_mw, 0) as held_mw,
            shortfall_mw, shortfall_alone_mw
        from {_ZONES}
        left join (
            select {_RESERVE}, sum(mw) as net_import_mw
            from (
                select *, unnest([buyer, seller]) as zone, unnest([1, -1]) * allocated_mw as mw
                from {_EXCHANGES} where allocated_mw <> 0
            ) group by all
        ) using ({_RESERVE})
        where {exceeds("0", "held_mw", _MW)} or demand_mw is not null and (
            {differs("shortfall_mw", "greatest(demand_mw - held_mw, 0)", _MW)}
            or {differs("shortfall_alone_mw", "greatest(demand_mw - procured_alone_mw, 0)", _MW)}
        )""",
    ),
    Rule(
        "no_shortfall_beside_a_free_bid",
        "No demand is left unmet while a divisible bid of the zone could freely supply more.",
        f"""select {_RESERVE}, shortfall_mw, bid, volume_mw - accepted_mw as free_mw
        from {_ZONES} as zones join {_BIDS} using ({_RESERVE})
        where shortfall_mw > {_MW} and free_mw > {_MW} and accepted_mw >= min_volume_mw
            and not is_block and coalesce(exclusive_group, linked_group, parent_bid) is null
            and not exists (
                from {_SETS} as sets join {_SET_TOTALS} as totals using ({_MTU}, procurement_limit)
                where sets.mtu_start_utc = zones.mtu_start_utc and sets.zone = zones.zone
                    and sets.direction = zones.direction
                    and coalesce(sets.product, zones.product) = zones.product
                    and totals.procured_mw >= totals.max_procured_mw - {_MW}
            )""",
    ),
    Rule(
        "uncoupled_zones_exchange_nothing",
        "A zone that lacks its bids or demand exchanges nothing.",
        f"""select {_BORDER}, product, direction, allocated_mw from {_BOTH_SIDES}
        where both_coupled is not true and {differs("allocated_mw", "0", _MW)}""",
    ),
)

# greatest() passes over a null, so a border of unknown capacity may carry nothing.
_LIMIT_MW = "limit_share * greatest(capacity_mw, 0)"
_LIMIT_SLACK_MW = f"{_MW} + {_SHARE} * greatest(capacity_mw, 0)"

_LIMITS = (
    Rule(
        "allocations_keep_their_limit",
        "The sum over products and directions, with no netting, is within the limit (Art. 8(7)).",
        f"""select {_BORDER}, capacity_mw, limit_share, allocated_mw, products_mw
        from {_BORDERS}
        full join (
            select {_BORDER}, sum(allocated_mw) as products_mw, min(allocated_mw) as least_mw
            from {_PRODUCTS} group by all
        ) using ({_BORDER})
        where {differs("allocated_mw", "coalesce(products_mw, 0)", _MW)} or least_mw < -{_MW}
            or {exceeds("allocated_mw", _LIMIT_MW, _LIMIT_SLACK_MW)}""",
    ),
    Rule(
        "limits_rise_only_as_allowed",
        "A limit rises only with a reason, as far as it is used, and never above the scarcity "
        "share (Art. 5(1)(b)).",
        f"""select {_BORDER}, default_limit_share, limit_share, scarcity_limit_share, allocated_mw
        from {_BORDERS}
        where {exceeds("limit_share", "scarcity_limit_share", _SHARE)}
            or {exceeds("default_limit_share", "limit_share", _SHARE)}
            or limit_share > default_limit_share + {_SHARE} and (
                limit_reason is null or {exceeds(_LIMIT_MW, "allocated_mw", _LIMIT_SLACK_MW)}
            )""",
    ),
    Rule(
        "the_rest_goes_to_energy",
        "The capacity left for the day-ahead market is the border's, less what is allocated.",
        f"""select {_BORDER}, capacity_mw, allocated_mw, remaining_capacity_mw from {_BORDERS}
        where coalesce(capacity_mw, remaining_capacity_mw) is not null
            and {differs("remaining_capacity_mw", "capacity_mw - allocated_mw", _MW)}""",
    ),
    Rule(
        "procurement_keeps_its_limits",
        "A set of zones keeps its maximum, and its minimum or says what it lacks (Art. 5(2)).",
        f"""from {_SET_TOTALS}
        where procured_mw > max_procured_mw + {_MW}
            or {differs("minimum_missed_mw", "greatest(min_procured_mw - procured_mw, 0)", _MW)}""",
    ),
)

_INCOME_EUR = f"if(allocated_mw = 0, 0, allocated_mw * czc_price_eur_per_mw_h * {_HOURS})"
_INCOME_SLACK_EUR = "0.001 + 1e-6 * (allocated_mw + coalesce(czc_price_eur_per_mw_h, 0))"

_MONEY = (
    Rule(
        "no_accepted_bid_loses_money",
        "The zone's price covers each accepted bid, and each block over its period.",
        f"""select delivery_day, bid, if(is_block, bid_start_utc, mtu_start_utc) as start_utc,
            avg(zones.price_eur_per_mw_h - bids.price_eur_per_mw_h) as margin_eur_per_mw_h
        from {_BIDS} as bids left join {_ZONES} as zones using ({_RESERVE})
        where accepted_mw > {_MW} group by all
        having {exceeds("0", "margin_eur_per_mw_h", _PRICE)}
            or count(zones.price_eur_per_mw_h) < count(*)""",
    ),
    Rule(
        "capacity_is_priced_at_the_difference",
        "The price of capacity is the difference of the zonal prices (Art. 10(2)).",
        f"""select {_BORDER}, product, direction, czc_price_eur_per_mw_h, difference_eur_per_mw_h,
            allocated_mw > {_MW} as is_used
        from {_BOTH_SIDES}
        where if(
            is_used,
            {differs("czc_price_eur_per_mw_h", "difference_eur_per_mw_h", _PRICE)},
            abs(czc_price_eur_per_mw_h - greatest(difference_eur_per_mw_h, 0)) > {_PRICE}
        )""",
    ),
    Rule(
        "capacity_in_use_earns_its_forecast",
        "Capacity in use is priced at no less than its forecast value for energy, which is the "
        "initial value plus the mark-up (Art. 6(5), 8(6)).",
        f"""select {_BORDER}, product, direction, czc_price_eur_per_mw_h,
            forecast_value_eur_per_mwh,
            initial_value_eur_per_mwh + markup_eur_per_mwh as parts_eur_per_mwh
        from {_PRODUCTS} as products left join {_BORDERS} using ({_BORDER})
        where products.allocated_mw > {_MW} and (
            {exceeds("forecast_value_eur_per_mwh", "czc_price_eur_per_mw_h", _PRICE)}
            or {differs("forecast_value_eur_per_mwh", "parts_eur_per_mwh", _PRICE)}
        )""",
    ),
    Rule(
        "income_is_volume_times_price",
        "Congestion income is the allocated MW times their price and hours (Art. 11(1)).",
        f"""select {_BORDER}, product, direction, congestion_income_eur from {_PRODUCTS}
        where {differs("congestion_income_eur", _INCOME_EUR, _INCOME_SLACK_EUR)}""",
    ),
    Rule(
        "the_objective_is_what_the_day_costs",
        "The objective is the accepted bids plus the forecast value of the capacity taken, and "
        "its bound is not above it (Art. 8(4)).",
        f"""select delivery_day, objective_eur, bound_eur, coalesce(cost_eur, 0) as recomputed_eur,
            0.01 + 1e-6 * coalesce(size, 0) as slack_eur
        from {_RUNS}
        left join (
            select delivery_day, sum(mw * price * {_HOURS}) as cost_eur,
                sum(mw + abs(price)) as size
            from (
                select delivery_day, mtu_minutes, accepted_mw as mw, price_eur_per_mw_h as price
                from {_BIDS}
                union all
                select delivery_day, mtu_minutes, allocated_mw, forecast_value_eur_per_mwh
                from {_BORDERS}
            ) where mw <> 0 group by all
        ) using (delivery_day)
        where {differs("objective_eur", "recomputed_eur", "slack_eur")}
            or {exceeds("bound_eur", "objective_eur", "slack_eur")}""",
    ),
)

RULES: tuple[Rule, ...] = _COMPLETENESS + _BID_RULES + _BALANCES + _LIMITS + _MONEY
