{{ config(materialized='by_week') }}

with countries as (
    select
        {{ case_mtu_key() }},
        country,
        sum(utility_eur) as utility_eur,
        sum(generation_cost_eur) as generation_cost_eur,
        sum(elastic_response_mw) as elastic_response_mw
    from {{ batch_of(ref('int_area_results')) }}
    group by all
),

counted as (
    select *
    from countries
    qualify {{ is_eu('country') }} or not bool_or({{ is_eu('country') }}) over (partition by scenario)
)

select
    {{ case_mtu_key() }},
    {%- for column in ['welfare_eur', 'utility_eur', 'generation_cost_eur', 'congestion_revenue_eur', 'elastic_response_mw'] %}
    sum({{ column }}) as {{ column }},
    {%- endfor %}
from counted
inner join {{ batch_of(ref('country_welfare')) }} using ({{ case_mtu_key() }}, country)
group by all
