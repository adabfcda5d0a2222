-- One row per configuration and country: its gain over the status quo in the main study
-- (BZR Art. 15(4)(a)(iv)).
{{ config(materialized='table') }}

select
    configuration,
    country,
    {%- for part in benefit_parts() %}
    sum({{ part }}_change_eur_per_year) as {{ part }}_change_eur_per_year,
    {%- endfor %}
    sum(benefit_eur_per_year) as benefit_eur_per_year,
    is_eu,
    is_counted
from {{ ref('int_country_benefits') }}
where scenario = 'main'
group by all
