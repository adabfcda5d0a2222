-- One row per MTU, zone, product and direction: what the zone's TSO pays its providers, and the
-- other TSOs. An importer pays the exporting zone's marginal price to that zone's TSO, and the
-- price of the capacity as congestion income. Pay-as-cleared, the two make its own zone's price.
{{ config(materialized='table') }}

with bids as (
    select
        {{ reserve_mtu_key() }},
        {{ sum_if_known(worth_eur('accepted_mw', 'paid_price_eur_per_mw_h')) }} as paid_eur
    from {{ ref('accepted_bids') }}
    group by all
),

exchanges as (
    select
        delivery_day, mtu_start_utc, product, direction, zone, receiving_zone,
        congestion_income_eur,
        -- Nothing is paid for shared reserve.
        {{ worth_eur('allocated_mw - coalesce(shared_mw, 0)', 'price_eur_per_mw_h') }} as reserve_eur
    from (select *, providing_zone as zone from {{ ref('allocations') }} where allocated_mw > 0)
    left join (select {{ reserve_mtu_key() }}, price_eur_per_mw_h from {{ ref('procurement') }})
        using ({{ reserve_mtu_key() }})
),

exports as (
    select {{ reserve_mtu_key() }}, {{ sum_if_known('reserve_eur') }} as earned_eur
    from exchanges
    group by all
),

imports as (
    select
        delivery_day, mtu_start_utc, receiving_zone as zone, product, direction,
        {{ sum_if_known('reserve_eur + congestion_income_eur') }} as owed_eur
    from exchanges
    group by all
)

select
    {{ reserve_mtu_key() }}, version, mtu_minutes, imported_mw, exported_mw,
    if(bids.zone is null, 0, paid_eur) as provider_payment_eur,
    if(imports.zone is null, 0, owed_eur) as import_payment_eur,
    if(exports.zone is null, 0, earned_eur) as export_revenue_eur,
    export_revenue_eur - import_payment_eur as tso_settlement_eur,
    provider_payment_eur - tso_settlement_eur as procurement_cost_eur
from {{ ref('procurement') }}
left join bids using ({{ reserve_mtu_key() }})
left join imports using ({{ reserve_mtu_key() }})
left join exports using ({{ reserve_mtu_key() }})
