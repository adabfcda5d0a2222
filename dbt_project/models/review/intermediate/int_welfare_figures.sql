-- One row per scenario, configuration and area: the figures of BZR Art. 15(4), 15(5) and 15(13).
with country_changes as (
    select
        scenario,
        configuration,
        country as area,
        {%- for part in benefit_parts() %}
        sum({{ part }}_change_eur_per_year) as {{ part }}_change_eur_per_year,
        {%- endfor %}
        sum(benefit_eur_per_year) as benefit_eur_per_year
    from {{ ref('int_country_benefits') }}
    group by all
),

changes as (
    select * from country_changes
    union all by name
    select *, '' as area from {{ ref('scenario_benefits') }}
),

costs as (
    select
        scenario,
        configuration,
        area,
        sum(rao_cost_eur * annual_factor) as rao_cost,
        sum(availability_cost_eur * annual_factor) as availability_cost
    from {{ ref('country_welfare') }}
    inner join {{ ref('int_year_weights') }} using (scenario, climate_year)
    inner join {{ ref('int_country_areas') }} using (scenario, country)
    where in_welfare_scope
    group by all
)

select
    costs.*,
    {%- for part in benefit_parts() %}
    {{ part }}_change_eur_per_year as {{ part }}_change,
    {%- endfor %}
    benefit_eur_per_year - {{ further_benefit() }} as welfare_change
from costs
left join changes using (scenario, configuration, area)
