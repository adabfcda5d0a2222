-- One row per case: the benefit if every year were this climate year (BZR Art. 13(2)(b), (c)).
select
    {{ case_key() }},
    weight_share,
    {%- for part in benefit_parts() %}
    sum({{ part }}_change_eur_per_year / weight_share) as {{ part }}_change_eur_per_year,
    {%- endfor %}
    sum(benefit_eur_per_year / weight_share) as benefit_eur_per_year
from {{ ref('int_country_benefits') }}
where is_counted
group by all
