-- One row per case, day and scope, days without redispatch included (BZR Art. 9(16)).
-- A violation re-optimises the whole day, so the cost can be negative. A day that is not simulated
-- has its representative's cost (Art. 9(18)). The availability cost is spread evenly over time.
{{ config(materialized='table') }}

with days as (
    select scenario, climate_year, day, representative_day, is_simulated, count(*) as day_hours
    from {{ ref('int_sample_weights') }}
    group by all
),

simulated as (
    select
        {{ case_key() }},
        day as representative_day,
        scope,
        sum(redispatch_cost_eur) as rao_cost_eur,
        sum(markup_cost_eur) as markup_cost_eur
    from {{ ref('int_scope_results') }}
    group by all
),

availability as (
    select {{ case_key() }}, scope, sum(availability_cost_eur_per_year) / 8760 as hourly_eur
    from {{ ref('int_availability_costs') }}
    group by all
)

select
    {{ case_key() }},
    day,
    scope,
    rao_cost_eur,
    markup_cost_eur,
    hourly_eur * day_hours as availability_cost_eur,
    is_simulated,
    representative_day
from days
inner join simulated using (scenario, climate_year, representative_day)
left join availability using ({{ case_key() }}, scope)
