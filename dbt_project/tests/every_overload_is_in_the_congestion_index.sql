-- The hourly congestions and the elements' yearly figures hold the same excess energy.
{{ config(meta={'dagster': {'ref': {'name': 'element_indicators'}}}) }}

with hourly as (
    select scenario, configuration, element, kind, sum(excess_mw * annual_factor) as excess_mwh
    from {{ ref('congestions') }}
    inner join {{ ref('int_year_weights') }} using (scenario, climate_year)
    where excess_mw is not null
    group by all
)

select *
from hourly
full join {{ ref('element_indicators') }} using (scenario, configuration, element, kind)
where (abs(coalesce(excess_mwh, 0) - excess_mwh_per_year) <= 1e-3) is not true
