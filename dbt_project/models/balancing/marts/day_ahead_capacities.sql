-- One row per MTU and direction of a border: what balancing takes, and what is left for energy.
{{ config(materialized='table') }}

with prices as (
    {{ mean_per_allocated_mtu('day_ahead_prices', 'zone', 'price_eur_per_mwh') }}
),

spreads as (
    select
        borders.*,
        importer.price_eur_per_mwh - exporter.price_eur_per_mwh as spread_eur_per_mwh
    from {{ in_force('border_allocations') }} as borders
    left join prices as exporter
        on exporter.mtu_start_utc = borders.mtu_start_utc and exporter.zone = borders.from_zone
    left join prices as importer
        on importer.mtu_start_utc = borders.mtu_start_utc and importer.zone = borders.to_zone
)

select
    * exclude (spread_eur_per_mwh),
    -- Not greatest(), which would turn an unknown spread into 0.
    if(spread_eur_per_mwh < 0, 0, spread_eur_per_mwh) as actual_value_eur_per_mwh,
    {{ worth_eur('allocated_mw', 'forecast_value_eur_per_mwh') }} as forecast_day_ahead_cost_eur,
    {{ worth_eur('allocated_mw', 'actual_value_eur_per_mwh') }} as actual_day_ahead_cost_eur
from spreads
