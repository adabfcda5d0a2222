-- One row per case, MTU and country, with its share of the congestion revenue. Borders share by
-- |exchange x price spread|, a border's two zones take half each, and a zone's countries share
-- by load.
{{ config(materialized='by_week') }}

with halves as (
    select
        {{ case_mtu_key() }},
        unnest([from_zone, to_zone]) as zone,
        abs(exchange_mw * price_spread_eur_per_mwh) / 2 as value_eur
    from {{ batch_of(ref('border_exchanges')) }}
),

zones as (
    select {{ case_mtu_key() }}, zone, coalesce(sum(value_eur), 0) as value_eur
    from {{ batch_of(source('raw', 'zone_results')) }}
    left join halves using ({{ case_mtu_key() }}, zone)
    group by all
),

zone_shares as (
    select {{ case_mtu_key() }}, zone, {{ share_of('value_eur', case_mtu_key()) }} as zone_share
    from zones
),

area_shares as (
    select
        {{ case_mtu_key() }},
        zone,
        country,
        {{ share_of('greatest(load_mw, 0)', case_mtu_key() ~ ', zone') }} as area_share
    from {{ batch_of(ref('int_area_results')) }}
)

select {{ case_mtu_key() }}, country, sum(zone_share * area_share) as congestion_share
from zone_shares
inner join area_shares using ({{ case_mtu_key() }}, zone)
group by all
