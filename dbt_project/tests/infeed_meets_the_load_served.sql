-- What all technologies feed in over a year is the load that the market serves. Spill at a node
-- without a generator belongs to no technology, so it widens the margin.
{{ config(meta={'dagster': {'ref': {'name': 'technology_outputs'}}}) }}

with served as (
    select
        scenario,
        configuration,
        sum(served_load_mw * annual_factor) as served_mwh,
        sum(spill_mw * annual_factor) as spilled_mwh
    from {{ ref('int_area_results') }}
    inner join {{ ref('int_year_weights') }} using (scenario, climate_year)
    group by all
),

fed as (
    select scenario, configuration, sum(market_infeed_mwh_per_year) as fed_mwh
    from {{ ref('technology_outputs') }}
    group by all
)

select *
from served
left join fed using (scenario, configuration)
where (fed_mwh - served_mwh between -0.05 * 8760 and spilled_mwh + 0.05 * 8760) is not true
