-- One row per scenario with an adequacy study, configuration, and zone or country; with neither,
-- the region (BZR Art. 15(2)(a)). Load that the chain sheds is shed in every sampled year.
{{ config(materialized='table') }}
{% set area = 'scenario, configuration, zone_name, country_name' %}

with places as (
    select scenario, configuration, node, zone, country, in_grid_scope
    from {{ source('raw', 'nodes') }}
    inner join {{ source('raw', 'node_zones') }} using (node)
    inner join {{ ref('int_country_areas') }} using (scenario, country)
    semi join {{ ref('int_adequacy_years') }} using (scenario)
    where area = ''
),

-- The areas in which a zone's part of a country counts. '' stands for all.
areas as (
    select scenario, configuration, zone, country, zone as zone_name, '' as country_name from places
    union
    select scenario, configuration, zone, country, '', country from places
    union
    select scenario, configuration, zone, country, '', '' from places where in_grid_scope
),

chain_hours as (
    select {{ area }}, climate_year, mtu_start_utc, sum(load_shedding_after_redispatch_mw) as shed_mw
    from {{ source('raw', 'node_results') }}
    inner join places using (scenario, configuration, node)
    inner join areas using (scenario, configuration, zone, country)
    where load_shedding_after_redispatch_mw > 0
    group by all
    having shed_mw > 1e-3
),

chain_years as (
    select {{ area }}, climate_year, count(*) as chain_count, sum(shed_mw) as chain_mwh
    from chain_hours
    group by all
),

samples as (
    select
        {{ area }},
        climate_year,
        sampled_year,
        count(distinct mtu_start_utc) filter (shed_mw is null) as added_hours,
        sum(outage_shedding_mw) as added_mwh
    from {{ source('raw', 'outage_shortfalls') }}
    inner join areas using (scenario, configuration, zone, country)
    left join chain_hours using ({{ area }}, climate_year, mtu_start_utc)
    group by all
),

years as (
    select
        {{ area }},
        climate_year,
        sampled_year_count,
        voll_eur_per_mwh,
        count(sampled_year) as short_year_count,
        coalesce(any_value(chain_count * annual_factor), 0) + {{ sampled_mean('added_hours') }} as lole,
        coalesce(any_value(chain_mwh * annual_factor), 0) as chain_eens,
        {{ sampled_mean('added_mwh') }} as outage_eens,
        {{ sampled_variance('added_hours') }} as lole_variance,
        {{ sampled_variance('added_mwh') }} as eens_variance
    from (select distinct {{ area }} from areas)
    inner join {{ ref('int_adequacy_years') }} using (scenario)
    left join chain_years using ({{ area }}, climate_year)
    left join samples using ({{ area }}, climate_year)
    group by {{ area }}, climate_year, sampled_year_count, voll_eur_per_mwh
)

select
    scenario,
    configuration,
    nullif(zone_name, '') as zone,
    nullif(country_name, '') as country,
    sampled_year_count,
    sum(short_year_count)::bigint as short_year_count,
    sum(lole) as lole_hours,
    {{ confidence_margin('lole_variance') }} as lole_margin_hours,
    sum(chain_eens + outage_eens) as eens_mwh_per_year,
    {{ confidence_margin('eens_variance') }} as eens_margin_mwh_per_year,
    sum(outage_eens) as outage_eens_mwh_per_year,
    eens_mwh_per_year * voll_eur_per_mwh as eens_cost_eur_per_year,
    eens_margin_mwh_per_year * voll_eur_per_mwh as eens_cost_margin_eur_per_year
from years
group by {{ area }}, sampled_year_count, voll_eur_per_mwh
