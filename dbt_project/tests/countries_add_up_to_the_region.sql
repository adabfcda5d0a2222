-- Money and energy belong to one country each, so those in the scope add up to the region.
{{ config(meta={'dagster': {'ref': {'name': 'int_grid_indicators'}}}) }}

with additive as (
    select *
    from {{ ref('int_grid_indicators') }}
    where criterion != '1' and indicator_unit in ('EUR/year', 'MWh/year', 't/year')
),

countries as (
    select scenario, configuration, criterion, indicator, sum(indicator_value) as country_sum
    from additive
    inner join {{ ref('int_country_areas') }} using (scenario, country)
    where area = '' and if(criterion in ('4', '5', '13'), in_welfare_scope, in_grid_scope)
    group by all
)

select *
from additive
left join countries using (scenario, configuration, criterion, indicator)
left join (select configuration, negligible_eur_per_year from {{ ref('benefits') }})
    using (configuration)
where country is null and indicator_value is not null and (
    abs(indicator_value - country_sum)
    <= 1 + 1e-9 * abs(indicator_value) + if(indicator = 'welfare_change', negligible_eur_per_year, 0)
) is not true
