-- One row per MTU, zone, product and direction: the economic surplus (Art. 2(1)(e)), and the
-- benefit over meeting demand with no exchange (Art. 12(2)(b)).
{{ config(materialized='table') }}

with bids as (
    select
        {{ reserve_mtu_key() }},
        sum({{ worth_eur('accepted_mw', 'price_eur_per_mw_h') }}) as bid_cost_eur,
        sum({{ worth_eur('accepted_alone_mw', 'price_eur_per_mw_h') }}) as bid_cost_alone_eur
    from {{ ref('accepted_bids') }}
    group by all
),

borders as (
    select
        {{ reserve_mtu_key() }},
        {{ sum_if_known('zone_congestion_income_eur') }} as income_eur,
        {{ sum_if_known('forecast_day_ahead_cost_eur') }} as forecast_cost_eur,
        {{ sum_if_known('actual_day_ahead_cost_eur') }} as actual_cost_eur
    from {{ ref('congestion_income') }}
    group by all
),

payments as (
    select {{ reserve_mtu_key() }}, provider_payment_eur, procurement_cost_eur
    from {{ ref('settlements') }}
),

runs as (
    select delivery_day, pricing_rule, technical_price_limit_eur_per_mw_h
    from {{ ref('allocation_versions') }}
    where is_in_force
),

amounts as (
    select
        {{ reserve_mtu_key() }}, version, mtu_minutes,
        coalesce(bids.bid_cost_eur, 0) as bid_cost_eur,
        coalesce(bids.bid_cost_alone_eur, 0) as bid_cost_alone_eur,
        -- A TSO pays for all that is held for it, also above its demand (Art. 7(3)).
        procurement_cost_eur,
        if(
            pricing_rule = 'pay_as_bid',
            coalesce(bids.bid_cost_alone_eur, 0),
            {{ worth_eur('procured_alone_mw', 'price_alone_eur_per_mw_h') }}
        ) as procurement_cost_alone_eur,
        provider_payment_eur as revenue_eur,
        {{ worth_eur('demand_mw - shortfall_mw', 'technical_price_limit_eur_per_mw_h') }}
            as met_demand_eur,
        -- A zone whose demand is missing is left out, so exchange changes nothing for it.
        if(demand_mw is null, 0, shortfall_alone_mw - shortfall_mw) as avoided_shortfall_mw,
        {{ worth_eur('avoided_shortfall_mw', 'technical_price_limit_eur_per_mw_h') }}
            as avoided_shortfall_eur,
        if(borders.zone is null, 0, income_eur) as zone_congestion_income_eur,
        if(borders.zone is null, 0, forecast_cost_eur) as forecast_day_ahead_cost_eur,
        if(borders.zone is null, 0, actual_cost_eur) as actual_day_ahead_cost_eur
    from {{ ref('procurement') }}
    join runs using (delivery_day)
    left join payments using ({{ reserve_mtu_key() }})
    left join bids using ({{ reserve_mtu_key() }})
    left join borders using ({{ reserve_mtu_key() }})
)

select
    * exclude (revenue_eur, met_demand_eur),
    met_demand_eur - procurement_cost_eur as tso_surplus_eur,
    revenue_eur - bid_cost_eur as provider_surplus_eur,
    tso_surplus_eur + provider_surplus_eur + zone_congestion_income_eur as balancing_surplus_eur,
    procurement_cost_alone_eur - procurement_cost_eur as procurement_cost_reduction_eur,
    procurement_cost_reduction_eur + avoided_shortfall_eur as tso_gain_eur,
    provider_surplus_eur - (procurement_cost_alone_eur - bid_cost_alone_eur) as provider_gain_eur,
    tso_gain_eur + provider_gain_eur + zone_congestion_income_eur as balancing_gain_eur,
    balancing_gain_eur - forecast_day_ahead_cost_eur as forecast_benefit_eur,
    balancing_gain_eur - actual_day_ahead_cost_eur as actual_benefit_eur
from amounts
