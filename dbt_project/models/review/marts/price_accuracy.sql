-- One row per scenario, configuration and zone: how the volume-weighted nodal price of its area
-- correlates with its zonal price, and with the same area's price in the status quo
-- (BZR Art. 15(10)(b)).
-- A sampled week counts for the weeks that it stands for. A climate year counts only where both
-- correlations exist, so that they compare like with like.
{{ config(materialized='table') }}

with status_quo as (
    select configuration from {{ source('raw', 'configurations') }} where is_status_quo
),

shared_nodes as (
    select
        *,
        count(*) over (partition by scenario, configuration, zone) > 1
        or count(*) over (partition by scenario, configuration, old_zone) > 1 as is_changed
    from (select distinct scenario, configuration, zone, old_zone from {{ ref('stg_node_moves') }})
),

zones as (
    select scenario, configuration, zone, bool_or(is_changed) as is_new_zone
    from shared_nodes
    group by all
),

old_prices as (
    select scenario, climate_year, mtu_start_utc, zone as old_zone, price_eur_per_mwh as old_price
    from {{ source('raw', 'zone_results') }}
    semi join status_quo using (configuration)
),

hours as (
    select
        {{ case_mtu_key() }},
        zone,
        sum(volume_mw) as area_mw,
        sum(value_eur) / sum(volume_mw) as nodal_price,
        sum(volume_mw * old_price) / sum(volume_mw) as old_price
    from {{ ref('int_nodal_values') }}
    inner join old_prices using (scenario, climate_year, mtu_start_utc, old_zone)
    group by all
    having area_mw > 1e-6
),

years as (
    select
        {{ case_key() }},
        zone,
        {{ mean_of_known('area_mw', 'represented_week_count') }} as area_mw,
        {{ price_correlation('nodal_price', 'price_eur_per_mwh', 'represented_week_count') }} as new,
        {{ price_correlation('nodal_price', 'old_price', 'represented_week_count') }} as old
    from hours
    inner join {{ source('raw', 'zone_results') }} using ({{ case_mtu_key() }}, zone)
    inner join {{ ref('int_sample_weights') }} using (scenario, climate_year, mtu_start_utc)
    where represented_week_count > 0
    group by all
),

means as (
    select
        scenario,
        configuration,
        zone,
        {{ mean_of_known('area_mw', 'weight_share') }} as mean_volume_mw,
        {{ mean_of_known('if(old is null, null, new)', 'weight_share') }} as zonal_correlation,
        {{ mean_of_known('if(new is null, null, old)', 'weight_share') }} as status_quo_correlation
    from years
    inner join {{ ref('int_year_weights') }} using (scenario, climate_year)
    group by all
)

select * from zones left join means using (scenario, configuration, zone)
