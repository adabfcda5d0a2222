-- One row per scenario and configuration: the benefit over that scenario's status quo, climate
-- years weighted (BZR Art. 13(2)(c), 15(16)). What is negligible in the main study is zero.
with totals as (
    select
        scenario,
        configuration,
        {%- for part in benefit_parts() %}
        sum({{ part }}_change_eur_per_year) as {{ part }}_change_eur_per_year,
        {%- endfor %}
        sum(benefit_eur_per_year) as benefit_eur_per_year
    from {{ ref('int_country_benefits') }}
    where is_counted
    group by all
)

select
    totals.* replace (
        if(abs(totals.benefit_eur_per_year) < negligible_eur_per_year, 0, totals.benefit_eur_per_year)
            as benefit_eur_per_year
    ),
    is_status_quo
from totals
inner join {{ ref('benefits') }} using (configuration)
