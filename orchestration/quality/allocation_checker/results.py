"""The stored results in force, as the rules read them."""

# Results are rounded to 1e-6, and a solver takes nearly 0 or 1 for a whole decision.
MW = 0.001
PRICE = 0.0001
SHARE = 1e-6

MTU = "delivery_day, mtu_start_utc"
BORDER = f"{MTU}, from_zone, to_zone"
RESERVE = f"{MTU}, zone, product, direction"
HOURS = "mtu_minutes / 60"


def in_force(table: str) -> str:
    """The rows of a stored result that belong to their day's latest version."""
    return f"""(from raw.{table} semi join (
        select delivery_day, max(version) as version from raw.allocation_runs group by all
    ) using (delivery_day, version))"""


RUNS = in_force("allocation_runs")
BIDS = in_force("bid_results")
ZONES = in_force("procurement_results")
SETS = in_force("procurement_limit_results")
CNECS = in_force("cnec_allocations")
PTDFS = in_force("cnec_allocation_ptdfs")
ENERGY = in_force("energy_results")
SUBSTITUTIONS = in_force("substitution_results")
PAIRS = in_force("pair_limit_results")

_HUBS = f"(select distinct {MTU}, zone, true as is_hub from {PTDFS})"

# With how each border was decided: on PTDFs or an NTC, and against order books or a spread. The
# Nordic rules know neither order books nor capacity that is set aside.
BORDERS = f"""(
    select borders.*, rules, coalesce(source.is_hub and sink.is_hub, false) as is_flow_based,
        rules <> 'nordic' and has_books is not null as is_on_books,
        rules <> 'nordic' and set_aside_mw is not null as is_set_aside
    from {in_force("border_allocations")} as borders
    left join (select delivery_day, rules from {RUNS}) using (delivery_day)
    left join (select * rename (zone as from_zone) from {_HUBS}) as source using ({MTU}, from_zone)
    left join (select * rename (zone as to_zone) from {_HUBS}) as sink using ({MTU}, to_zone)
    left join (select distinct {MTU}, true as has_books from {ENERGY}) using ({MTU}))"""

# Shared reserve takes capacity, and is not paid for.
PRODUCTS = f"""(
    select products.*, allocated_mw - coalesce(shared_mw, 0) as paid_mw,
        coalesce(rules <> 'nordic' and pricing_rule = 'pay_as_bid', false) as is_paid_as_bid
    from {in_force("product_allocations")} as products
    left join (select delivery_day, rules, pricing_rule from {RUNS}) using (delivery_day))"""

# What a MW over a border takes from a CNEC. A flow that relieves it counts for nothing.
BURDENS = f"""(
    select {BORDER}, cnec, greatest(source.ptdf - sink.ptdf, 0) as burden
    from {in_force("border_allocations")}
    join (select * rename (zone as from_zone) from {PTDFS}) as source using ({MTU}, from_zone)
    join (select * rename (zone as to_zone) from {PTDFS}) as sink using ({MTU}, to_zone, cnec))"""

MARKETS = f"""(
    select {MTU}, product, direction from {BIDS}
    union select {MTU}, product, direction from {ZONES}
    union select {MTU}, product, direction from {PRODUCTS})"""

# Upward reserve travels with the capacity that it uses, and downward reserve against it.
EXCHANGES = f"""(
    select *, if(direction = 'up', from_zone, to_zone) as seller,
        if(direction = 'up', to_zone, from_zone) as buyer
    from {PRODUCTS})"""

BOTH_SIDES = f"""(
    select exchanges.*, seller.is_coupled and buyer.is_coupled as both_coupled,
        buyer.price_eur_per_mw_h - seller.price_eur_per_mw_h as difference_eur_per_mw_h
    from {EXCHANGES} as exchanges
    left join (select * rename (zone as seller) from {ZONES}) as seller
        using ({MTU}, seller, product, direction)
    left join (select * rename (zone as buyer) from {ZONES}) as buyer
        using ({MTU}, buyer, product, direction))"""

SET_TOTALS = f"""(
    select {MTU}, procurement_limit, min_procured_mw, max_procured_mw, minimum_missed_mw,
        coalesce(sum(procured_mw) filter (
            sets.product is null or sets.product = zones.product
        ), 0) as procured_mw
    from {SETS} as sets
    left join (select {RESERVE}, procured_mw from {ZONES}) as zones
        using ({MTU}, zone, direction)
    group by all)"""
