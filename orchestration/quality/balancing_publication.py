"""What must hold in the warehouse before allocations are published.

Every failing row names its `delivery_day`. With nothing allocated, every rule passes.
"""

from orchestration.quality import allocation_checker
from orchestration.quality.allocation_checker import in_force
from orchestration.quality.allocation_checker.results import HOURS, PRODUCTS
from orchestration.quality.comparisons import any_of, differs, exceeds
from orchestration.quality.rules import Rule

_MTU = "delivery_day, mtu_start_utc"
_BORDER = f"{_MTU}, from_zone, to_zone"
# Volumes and prices are rounded to 1e-6, and a price can be thousands of euros.
_SLACK_EUR = 0.1
_SLACK_MW = 0.001

_SHOWN_IN = {
    "marts.accepted_bids": "bid_results",
    "marts.procurement": "procurement_results",
    "publication.art12_1_allocations": "product_allocations",
    "publication.art12_1_day_ahead_capacities": "border_allocations",
    "publication.art12_2a_use": "product_allocations",
    "publication.art12_2b_benefits": "procurement_results",
}

# Pay-as-bid, income is earned at the day-ahead spread, and awaited until that is known.
_INCOMES = f"""(
    select {_MTU}, product, direction, is_paid_as_bid and paid_mw > 0 as is_at_spread,
        if(is_at_spread, paid_mw * actual_value_eur_per_mwh * {HOURS}, congestion_income_eur)
            as income_eur,
        is_at_spread and income_eur is null as is_awaited
    from {PRODUCTS}
    left join (select {_BORDER}, actual_value_eur_per_mwh from marts.day_ahead_capacities)
        using ({_BORDER}))"""
_AWAITED = f"anti join (from {_INCOMES} where is_awaited) using ({_MTU})"

_TABLE_RULES = (
    Rule(
        "every_result_is_shown_once",
        "The marts and publication tables hold each row of the allocations in force once.",
        any_of(
            *(
                f"""select delivery_day, '{shown}' as table_name, stored_rows, shown_rows
                from (
                    select delivery_day, count(*) as stored_rows from {in_force(stored)}
                    group by all
                )
                full join (select delivery_day, count(*) as shown_rows from {shown} group by all)
                    using (delivery_day)
                where stored_rows is distinct from shown_rows"""
                for shown, stored in _SHOWN_IN.items()
            )
        ),
    ),
    Rule(
        "income_is_shared_in_full",
        "The zones' parts add up to the congestion income (Art. 11(2)).",
        f"""select {_MTU}, earned_eur, shared_eur
        from (select {_MTU}, sum(income_eur) as earned_eur from {_INCOMES} {_AWAITED} group by all)
        left join (
            select {_MTU}, sum(zone_congestion_income_eur) as shared_eur
            from marts.balancing_benefits group by all
        ) using ({_MTU})
        where {differs("earned_eur", "shared_eur", _SLACK_EUR)}""",
    ),
    Rule(
        "gains_add_up",
        "Payments cancel: the gains of TSOs and providers and the congestion income add up to the "
        "saving on bids plus the shortfall avoided (Art. 2(1)(e)).",
        f"""select {_MTU}, product, direction, sum(balancing_gain_eur) as gain_eur,
            sum(bid_cost_alone_eur - bid_cost_eur + avoided_shortfall_eur) as saving_eur
        from marts.balancing_benefits {_AWAITED} group by all
        having {differs("gain_eur", "saving_eur", _SLACK_EUR)}
            or count(balancing_gain_eur) < count(*)""",
    ),
    Rule(
        "settlement_sums_to_zero",
        "What TSOs pay one another and the congestion income add up to zero.",
        f"""select {_MTU}, product, direction, balance_eur, earned_eur
        from (
            select {_MTU}, product, direction, sum(income_eur) as earned_eur
            from {_INCOMES} {_AWAITED} group by all
        )
        left join (
            select {_MTU}, product, direction, sum(tso_settlement_eur) as balance_eur
            from marts.settlements group by all
        ) using ({_MTU}, product, direction)
        where {differs("balance_eur", "-earned_eur", _SLACK_EUR)}""",
    ),
    Rule(
        "curtailment_is_pro_rata",
        "A curtailment takes the same share from each product as from the whole border, and its "
        "cost is the sum of its parts (Art. 9(3), (4)).",
        f"""select {_BORDER}, product, direction, curtailed_mw, firmness_cost_eur,
            if(capacity_mw > curtailed_capacity_mw, 1 - curtailed_capacity_mw / capacity_mw, 0)
                * cuts.allocated_mw as pro_rata_mw
        from marts.firmness_costs as cuts left join marts.day_ahead_capacities using ({_BORDER})
        where {differs("curtailed_mw", "pro_rata_mw", _SLACK_MW)}
            or {exceeds("uncovered_mw", "curtailed_mw", _SLACK_MW)}
            or {differs("firmness_cost_eur", "stranded_cost_eur + replacement_cost_eur", 0.01)}""",
    ),
)

RULES: tuple[Rule, ...] = allocation_checker.RULES + _TABLE_RULES
