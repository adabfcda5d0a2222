-- One row per configuration: the main study over the whole grid, weighted to one year.
{{ config(materialized='table') }}

{% set yearly = {
    'generation_cost_eur': 'generation_cost_eur_per_year',
    'net_payment_eur': 'congestion_revenue_eur_per_year',
    'redispatch_cost_eur': 'rao_cost_eur_per_year',
    'markup_cost_eur': 'markup_cost_eur_per_year',
    'upward_mw': 'upward_mwh_per_year',
    'downward_mw': 'downward_mwh_per_year',
    'load_shedding_mw': 'load_shedding_mwh_per_year',
    'load_shedding_after_redispatch_mw': 'load_shedding_after_redispatch_mwh_per_year',
    'spill_after_redispatch_mw': 'spill_after_redispatch_mwh_per_year',
} %}

with years as (
    select * from {{ ref('int_year_weights') }} where scenario = 'main'
),

totals as (
    select
        configuration,
        count(distinct zone) as zone_count,
        {%- for hourly, per_year in yearly.items() %}
        {%- set of_redispatch = 'redispatch' in hourly or hourly in ['markup_cost_eur', 'upward_mw', 'downward_mw'] %}
        sum({{ hourly }} * annual_factor{{ ' * represented_day_count' if of_redispatch }}) as {{ per_year }},
        {%- endfor %}
    from {{ ref('int_area_results') }}
    inner join {{ ref('int_sample_weights') }} using (scenario, climate_year, mtu_start_utc)
    inner join years using (scenario, climate_year)
    group by configuration
),

overloaded as (
    select configuration, sum(annual_factor) / 8760 as overloaded_time_share
    from (select distinct {{ case_mtu_key() }} from {{ ref('int_overloads') }})
    inner join years using (scenario, climate_year)
    group by configuration
),

days as (
    -- A cent keeps rounding from counting as a negative cost.
    select configuration, count(*) filter (rao_cost_eur < -0.01) as negative_cost_day_count
    from (
        select {{ case_key() }}, day, sum(rao_cost_eur) as rao_cost_eur
        from {{ ref('redispatch_costs') }}
        where scenario = 'main' and is_simulated
        group by all
    )
    group by configuration
)

select
    totals.*,
    coalesce(overloaded_time_share, 0) as overloaded_time_share,
    negative_cost_day_count
from totals
left join overloaded using (configuration)
left join days using (configuration)
