-- One row per case, day and scope, days without redispatch included (BZR Art. 9(16)).
-- A violation re-optimises the whole day, so the cost can be negative.
{{ config(materialized='table') }}

select
    {{ case_key() }},
    day,
    'all' as scope,
    sum(redispatch_cost_eur) as rao_cost_eur,
    sum(markup_cost_eur) as markup_cost_eur,
    -- Art. 9(14) scales it from historical costs, which are not among the inputs.
    null::double as availability_cost_eur
from {{ ref('int_area_results') }}
inner join {{ source('raw', 'mtus') }} using (scenario, climate_year, mtu_start_utc)
group by all
