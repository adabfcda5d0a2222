-- One row per scenario, climate year and MTU. Redispatch counts `represented_day_count` times, and
-- the nodal run `represented_week_count` times: 0 where it is not simulated, and 1 throughout in a
-- study without samples (BZR Art. 9(12), 11(8)).
{{ config(materialized='table') }}

with mtus as (
    select
        scenario,
        climate_year,
        mtu_start_utc,
        day,
        week,
        coalesce(representative_day, day) as representative_day,
        coalesce(representative_week, week) as representative_week
    from {{ source('raw', 'mtus') }}
    left join {{ source('raw', 'representative_days') }} using (scenario, climate_year, day)
    left join {{ source('raw', 'representative_weeks') }} using (scenario, climate_year, week)
)

select
    *,
    mtu_start_utc + to_days((representative_day - day)::integer) as representative_mtu_utc,
    day = representative_day as is_simulated,
    {%- for period in ['day', 'week'] %}
    if(
        {{ period }} = representative_{{ period }},
        count(distinct {{ period }}) over (
            partition by scenario, climate_year, representative_{{ period }}
        ),
        0
    ) as represented_{{ period }}_count,
    {%- endfor %}
from mtus
