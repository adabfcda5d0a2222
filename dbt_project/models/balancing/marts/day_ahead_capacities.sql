-- One row per MTU and direction of a border: what balancing takes, and what is left for energy.
{{ config(materialized='table') }}

with prices as (
    select * from {{ ref('day_ahead_zone_prices') }}
),

domains as (
    select mtu_start_utc, list(distinct zone) as zones
    from {{ in_force('cnec_allocation_ptdfs') }}
    group by all
),

spreads as (
    select
        borders.*,
        coalesce(list_has_all(domains.zones, [from_zone, to_zone]), false) as is_flow_based,
        -- What is released only after the day-ahead market is lost to that market too.
        if(released_mw > 0, round(capacity_mw - remaining_capacity_mw, 6), allocated_mw) as taken_mw,
        importer.price_eur_per_mwh - exporter.price_eur_per_mwh as spread_eur_per_mwh
    from {{ in_force('border_allocations') }} as borders
    left join domains on domains.mtu_start_utc = borders.mtu_start_utc
    left join prices as exporter
        on exporter.mtu_start_utc = borders.mtu_start_utc and exporter.zone = borders.from_zone
    left join prices as importer
        on importer.mtu_start_utc = borders.mtu_start_utc and importer.zone = borders.to_zone
)

select
    * exclude (spread_eur_per_mwh),
    -- Not greatest(), which would turn an unknown spread into 0.
    if(spread_eur_per_mwh < 0, 0, spread_eur_per_mwh) as actual_value_eur_per_mwh,
    {{ worth_eur('taken_mw', 'forecast_value_eur_per_mwh') }} as forecast_day_ahead_cost_eur,
    {{ worth_eur('taken_mw', 'actual_value_eur_per_mwh') }} as actual_day_ahead_cost_eur
from spreads
