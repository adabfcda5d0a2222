import pytest

from orchestration.quality.balancing_forecasts import RULES as FORECAST_RULES
from orchestration.quality.balancing_publication import RULES
from orchestration.warehouse.connection import connect
from tests.dbt.warehouses import two_zone_warehouse

FIRST_HOUR = "mtu_start_utc = '2024-03-29 23:00'"
BIDS = "update raw.bid_results set"
ZONES = "update raw.procurement_results set"
BORDERS = "update raw.border_allocations set"
PRODUCTS = "update raw.product_allocations set"
SETS = "update raw.procurement_limit_results set"
ONE_BLOCK = "is_block = true, bid_start_utc = delivery_day"
RUNS = "update raw.allocation_runs set"
CNECS = "update raw.cnec_allocations set"
ENERGY = "update raw.energy_results set"
MTU = "delivery_day, version, mtu_start_utc"
A_TO_B = "from raw.border_allocations where from_zone = 'A'"

# The worked example, as other rule sets would have stored it.
SET_ASIDE = f"""{RUNS} rules = 'italy_north_inverted';
    {BORDERS} set_aside_mw = allocated_mw, released_mw = 0;
    {RUNS} bound_eur = 0, objective_eur = (
        select sum(accepted_mw * price_eur_per_mw_h) from raw.bid_results as bids
        where (bids.delivery_day, bids.version)
            = (allocation_runs.delivery_day, allocation_runs.version));"""
FLOW_BASED = f"""insert into raw.cnec_allocation_ptdfs by name
    select {MTU}, 'line' as cnec, from_zone as zone, if(from_zone = 'A', 0.25, -0.25) as ptdf
    from raw.border_allocations;
    insert into raw.cnec_allocations by name
    select {MTU}, 'line' as cnec, mtu_minutes, 500 as ram_mw, default_limit_share,
        scarcity_limit_share, allocated_mw / 2 as allocated_mw,
        500 - allocated_mw / 2 as remaining_ram_mw, 10 as czc_price_eur_per_mw_h {A_TO_B};"""
ON_BOOKS = f"""{RUNS} rules = 'co_optimised'; insert into raw.energy_results by name
    select {MTU}, mtu_minutes, unnest(['A', 'B']) as zone, 'actual' as order_books,
        unnest([30, 40]) as price_eur_per_mwh, 0 as energy_welfare_eur,
        unnest([1, -1]) * remaining_capacity_mw as net_position_mw {A_TO_B};"""
BOTH = f"""{FLOW_BASED} {ON_BOOKS}
    {CNECS} energy_flow_mw = remaining_ram_mw, energy_shadow_price_eur_per_mwh = 20;"""
AS_BID = f"""{RUNS} rules = 'harmonised', pricing_rule = 'pay_as_bid';
    {PRODUCTS} czc_price_eur_per_mw_h = null, congestion_income_eur = null
    where allocated_mw > 0;"""
SUBSTITUTED = f"""insert into raw.substitution_results by name
    select {MTU}, 'A' as zone, 'up' as direction, 'aFRR' as product, 'RR' as replaced_product,
        5 as max_substituted_mw, 0 as substituted_mw, 0 as substituted_alone_mw {A_TO_B};
    update raw.substitution_results set"""
PAIR_LIMIT = f"""insert into raw.pair_limit_results by name
    select {MTU}, from_zone, to_zone, 1 as pair_limit, 'up' as direction, 199 as max_exchanged_mw
    {A_TO_B};"""

FAULTS = {
    "no_allocation_is_missing": [
        "delete from raw.allocation_runs where delivery_day = '2024-03-30'",
        "delete from raw.allocation_runs where delivery_day = '2024-03-31' and version = 1",
        "insert into raw.allocation_runs from raw.allocation_runs limit 1",
    ],
    "no_allocated_mtu_is_missing": [
        f"delete from raw.procurement_results where {FIRST_HOUR}",
        "delete from raw.product_allocations where version = 2",
        "delete from raw.border_allocations where from_zone = 'B'",
        "update raw.allocation_runs set mtu_minutes = 15",
    ],
    "bids_keep_their_volumes": [
        f"{BIDS} volume_mw = 299 where bid = 'a'",
        f"{BIDS} min_volume_mw = volume_mw",
        f"{BIDS} accepted_alone_mw = -1",
        f"{BIDS} accepted_mw = 'nan'",
    ],
    "blocks_are_level": [f"{BIDS} {ONE_BLOCK}"],
    "exclusive_bids_exclude_each_other": [
        f"{BIDS} exclusive_group = 'g'",
        f"{BIDS} exclusive_group = 'g', is_block = true where bid = 'a'",
    ],
    "linked_bids_go_together": [
        f"{BIDS} linked_group = 'g'",
        f"{BIDS} parent_bid = 'a' where bid = 'b'",
        f"{BIDS} parent_bid = 'absent'",
    ],
    "procurement_is_the_accepted_bids": [
        f"delete from raw.bid_results where {FIRST_HOUR}",
        f"{BIDS} zone = 'C'",
        f"{ZONES} procured_alone_mw = 0",
    ],
    "demand_is_met_or_short": [
        f"{ZONES} shortfall_mw = 0",
        f"{ZONES} shortfall_mw = 60",
        f"{ZONES} shortfall_alone_mw = null",
        f"{ZONES} direction = 'down'; {PRODUCTS} direction = 'down'",
        f"{SUBSTITUTED} substituted_mw = 5",
        f"{SUBSTITUTED} substituted_alone_mw = 5",
    ],
    "no_shortfall_beside_a_free_bid": [f"{BIDS} volume_mw = volume_mw + 1"],
    "uncoupled_zones_exchange_nothing": [f"{ZONES} is_coupled = false where zone = 'A'"],
    "agreements_on_reserves_are_kept": [
        f"{PRODUCTS} shared_mw = allocated_mw",
        f"{PRODUCTS} shared_mw = allocated_mw, max_shared_mw = 199",
        f"{PRODUCTS} shared_mw = allocated_mw + 1, max_shared_mw = 999",
        f"{SUBSTITUTED} substituted_mw = 6",
        f"{SUBSTITUTED} product = 'RR', replaced_product = 'mFRR'",
        PAIR_LIMIT,
    ],
    "what_is_set_aside_is_used_or_released": [
        f"{RUNS} rules = 'greece_italy'",
        f"{BORDERS} set_aside_mw = allocated_mw, released_mw = 0",
        f"{SET_ASIDE} {BORDERS} released_mw = 1",
        f"{SET_ASIDE} {BORDERS} set_aside_mw = allocated_mw - 1, released_mw = -1",
        f"{SET_ASIDE} {BORDERS} set_aside_mw = allocated_mw + 1, released_mw = 1",
        f"{SET_ASIDE} insert into raw.balancing_value_forecasts by name select {MTU}, from_zone, "
        f"to_zone, 'aFRR' as product, 'up' as direction, 1 as set_aside_mw {A_TO_B}",
    ],
    "cnecs_keep_their_limit": [
        f"{FLOW_BASED} {CNECS} ram_mw = 499, remaining_ram_mw = remaining_ram_mw - 1",
        f"{FLOW_BASED} update raw.cnec_allocation_ptdfs set ptdf = -ptdf",
        f"{FLOW_BASED} {CNECS} remaining_ram_mw = ram_mw",
        f"{FLOW_BASED} delete from raw.cnec_allocations",
    ],
    "capacity_to_spare_is_free": [
        f"{SET_ASIDE} {BORDERS} set_aside_mw = allocated_mw + 1, released_mw = 1"
    ],
    "flow_based_capacity_is_priced_at_its_cnecs": [
        f"{FLOW_BASED} {CNECS} czc_price_eur_per_mw_h = {price}" for price in (-1, 31, "null")
    ],
    "energy_fits_in_what_is_left": [
        f"{ON_BOOKS} {ENERGY} net_position_mw = 0 where zone = 'A'",
        f"{ON_BOOKS} {ENERGY} net_position_mw = 1000 * sign(net_position_mw)",
        f"{BOTH} {ENERGY} net_position_mw = 0",
        f"{BOTH} {ENERGY} net_position_mw = 1000 * sign(net_position_mw); "
        f"{CNECS} energy_flow_mw = 500",
    ],
    "energy_is_priced_by_its_congestion": [
        f"{ON_BOOKS} {ENERGY} price_eur_per_mwh = 46 where zone = 'B'",
        f"{BOTH} {CNECS} energy_flow_mw = 0",
    ],
    "allocations_keep_their_limit": [
        f"{BORDERS} limit_share = 0.1",
        f"{BORDERS} capacity_mw = null",
        "insert into raw.product_allocations select * replace ('down' as direction) "
        f"from raw.product_allocations; {BORDERS} allocated_mw = 2 * allocated_mw",
        f"{PRODUCTS} allocated_mw = allocated_mw + 1",
    ],
    "limits_rise_only_as_allowed": [
        f"{BORDERS} scarcity_limit_share = 0.19",
        f"{BORDERS} limit_reason = null",
        f"{BORDERS} limit_share = 0.2 where limit_share = 0.14",
    ],
    "the_rest_goes_to_energy": [
        f"{BORDERS} remaining_capacity_mw = capacity_mw",
        f"{BORDERS} remaining_capacity_mw = null",
        f"{SET_ASIDE} {BORDERS} set_aside_mw = allocated_mw + 1, released_mw = 1",
    ],
    "procurement_keeps_its_limits": [
        f"{SETS} max_procured_mw = 499",
        f"{SETS} min_procured_mw = 451",
        f"{SETS} product = 'RR'",
    ],
    "no_accepted_bid_loses_money": [
        f"{ZONES} price_eur_per_mw_h = 19.99 where {FIRST_HOUR}",
        f"{BIDS} {ONE_BLOCK}; {ZONES} price_eur_per_mw_h = 19 where {FIRST_HOUR} and zone = 'B'",
        f"{BIDS} {ONE_BLOCK}; {ZONES} price_eur_per_mw_h = null where {FIRST_HOUR}",
    ],
    "capacity_is_priced_at_the_difference": [
        f"{PRODUCTS} czc_price_eur_per_mw_h = 10 where allocated_mw > 0",
        f"{PRODUCTS} czc_price_eur_per_mw_h = 15",
        f"{PRODUCTS} czc_price_eur_per_mw_h = null",
    ],
    "capacity_in_use_earns_its_forecast": [
        f"{BORDERS} initial_value_eur_per_mwh = 15, forecast_value_eur_per_mwh = 16",
        f"{BORDERS} forecast_value_eur_per_mwh = null",
        f"{BORDERS} markup_eur_per_mwh = 2",
    ],
    "income_is_volume_times_price": [
        f"{PRODUCTS} mtu_minutes = 15",
        f"{PRODUCTS} shared_mw = allocated_mw",
        f"{AS_BID} {PRODUCTS} congestion_income_eur = 0",
        f"{AS_BID} {RUNS} rules = 'nordic'",
    ],
    "the_objective_is_what_the_day_costs": [
        "update raw.allocation_runs set objective_eur = objective_eur + 1",
        "update raw.allocation_runs set bound_eur = bound_eur + 1",
        f"{SET_ASIDE} {RUNS} objective_eur = objective_eur + 1",
        f"{ON_BOOKS} {RUNS} objective_eur = 1, bound_eur = 1",
        f"{ON_BOOKS} {RUNS} rules = 'nordic', objective_eur = objective_eur + 1",
    ],
    "every_result_is_shown_once": [
        f"delete from marts.day_ahead_capacities where {FIRST_HOUR}",
        "insert into marts.balancing_benefits from marts.balancing_benefits limit 1",
    ],
    "income_is_shared_in_full": [
        "update marts.balancing_benefits set zone_congestion_income_eur = 0 where zone = 'A'"
    ],
    "gains_add_up": [
        "update marts.balancing_benefits set avoided_shortfall_eur = 0",
        "update marts.balancing_benefits set balancing_gain_eur = null",
    ],
    "settlement_sums_to_zero": [
        "update marts.settlements set tso_settlement_eur = 0",
        "delete from marts.settlements",
    ],
    "curtailment_is_pro_rata": [
        "update raw.curtailment_results set curtailed_mw = 100",
        "update raw.curtailment_results set firmness_cost_eur = 0",
    ],
}

HARMLESS = {
    "a fault in a replaced version": f"{BIDS} accepted_mw = 9999 "
    "where delivery_day = '2024-03-31' and version = 1",
    "a block that loses in one hour and gains in another": f"{BIDS} {ONE_BLOCK}, "
    "price_eur_per_mw_h = price_eur_per_mw_h + case hour(mtu_start_utc) when 5 then 1 "
    "when 6 then -1 else 0 end where version = 2",
    "a free bid behind a maximum": f"{BIDS} volume_mw = volume_mw + 1; "
    f"{SETS} max_procured_mw = 450 where mtu_start_utc = '2024-03-30 01:00'",
    "a minimum that is missed and says so": f"{SETS} product = 'RR', minimum_missed_mw = 450",
    "capacity set aside": SET_ASIDE,
    "a flow-based domain": FLOW_BASED,
    "order books": ON_BOOKS,
    "order books in a flow-based domain": BOTH,
    "a pair limit on another product": f"{PAIR_LIMIT} update raw.pair_limit_results "
    "set product = 'RR'",
}


def failed_rules(connection):
    return [rule.name for rule in RULES if connection.sql(rule.failing_rows_sql).fetchall()]


@pytest.mark.parametrize("allocated", [True, False])
def test_the_worked_example_passes_before_and_after_it_is_allocated(tmp_path_factory, allocated):
    with connect(two_zone_warehouse(tmp_path_factory, allocated=allocated)) as connection:
        assert failed_rules(connection) == []


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.name)
def test_each_rule_finds_its_faults_and_names_the_day(two_zones, rule):
    for fault in FAULTS[rule.name]:
        two_zones.begin()
        two_zones.execute(fault)
        days = two_zones.sql(f"select delivery_day from ({rule.failing_rows_sql})").fetchall()
        assert days and (None,) not in days, fault
        two_zones.rollback()


@pytest.mark.parametrize("change", HARMLESS)
def test_what_the_rules_allow_passes(two_zones, change):
    two_zones.execute(HARMLESS[change])
    assert failed_rules(two_zones) == []


def test_a_forecast_for_balancing_may_not_see_its_own_day(two_zones):
    (rule,) = (each for each in FORECAST_RULES if each.name == "forecasts_use_no_hindsight")
    two_zones.execute(
        f"insert into raw.balancing_value_forecasts by name select {MTU}, from_zone, to_zone, "
        f"delivery_day - 1 as reference_day {A_TO_B}"
    )
    assert not two_zones.sql(rule.failing_rows_sql).fetchall()
    two_zones.execute("update raw.balancing_value_forecasts set reference_day = delivery_day")
    assert two_zones.sql(rule.failing_rows_sql).fetchall()
