-- One row per scenario, configuration, zone and other zone, of that configuration or of the status
-- quo: how their day-ahead prices correlate (BZR Art. 15(6)(b)(ii)). Each climate year has its own
-- correlation, and they are weighted. A month counts by its simulated hours; two months would always
-- correlate perfectly, so it takes three.
{{ config(materialized='table') }}

{% set pair = 'configuration, zone, other_configuration, other_zone' %}

with prices as (
    select {{ case_mtu_key() }}, zone, price_eur_per_mwh as price, is_status_quo
    from {{ source('raw', 'zone_results') }}
    inner join {{ source('raw', 'configurations') }} using (configuration)
),

others as (
    select scenario, climate_year, mtu_start_utc, compared.configuration,
        prices.configuration as other_configuration, zone as other_zone, price as other_price
    from prices
    inner join {{ source('raw', 'configurations') }} as compared
        on prices.is_status_quo or prices.configuration = compared.configuration
),

pairs as not materialized (
    select scenario, climate_year, mtu_start_utc, {{ pair }}, price, other_price
    from prices
    inner join others using ({{ case_mtu_key() }})
    where configuration <> other_configuration or zone <> other_zone
),

hourly as (
    select scenario, climate_year, {{ pair }},
        {{ price_correlation('price', 'other_price', '1') }} as hourly_correlation
    from pairs
    group by all
),

months as (
    select scenario, climate_year, {{ pair }}, date_trunc('month', mtu_start_utc) as month,
        avg(price) as price, avg(other_price) as other_price, count(*) as hours
    from pairs
    group by all
),

monthly as (
    select scenario, climate_year, {{ pair }},
        {{ price_correlation('price', 'other_price', 'hours') }} as monthly_correlation
    from months
    group by all
    having count(*) >= 3
),

common as (
    select distinct scenario, {{ pair }}, true as has_common_node
    from {{ ref('stg_node_areas') }}
    inner join (
        select scenario, node, configuration as other_configuration, zone as other_zone
        from {{ ref('stg_node_areas') }}
    ) using (scenario, node)
)

select
    scenario,
    {{ pair }},
    coalesce(has_common_node, false) as has_common_node,
    {{ mean_of_known('monthly_correlation', 'weight_share') }} as monthly_correlation,
    {{ mean_of_known('hourly_correlation', 'weight_share') }} as hourly_correlation
from hourly
left join monthly using (scenario, climate_year, {{ pair }})
left join common using (scenario, {{ pair }})
inner join {{ ref('int_year_weights') }} using (scenario, climate_year)
group by all
