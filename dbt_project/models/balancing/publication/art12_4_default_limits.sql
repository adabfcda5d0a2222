-- Allocated days keep the limit that they applied. The settings speak for the days after them.
with listed as (
    select unnest(from_json(
        {{ platform_setting('limits.borders') }},
        '[{"border": ["varchar"], "share": "double", "both_ways": "boolean", "since": "date"}]'
    ), recursive := true)
),

declared as (
    select
        from_zone, to_zone, {{ platform_setting('limits.default_share') }}::double as share,
        null::date as since, false as is_listed
    from {{ source('raw', 'platform_borders') }}
    union all
    select border[1], border[2], share, since, true from listed
    union all
    select border[2], border[1], share, since, true from listed where both_ways
),

next_day as (
    select coalesce(max(last_day) + 1, {{ platform_setting('start') }}::date) as next_day
    from {{ ref('default_limit_periods') }}
),

ahead as (
    select from_zone, to_zone, greatest(since, next_day) as first_day, share as default_limit_share
    from declared
    cross join next_day
    qualify row_number() over (
        partition by from_zone, to_zone, first_day order by since desc nulls last, is_listed desc
    ) = 1
),

changes as (
    select * from (
        select from_zone, to_zone, first_day, default_limit_share from ahead
        union all
        select from_zone, to_zone, first_day, default_limit_share
        from {{ ref('default_limit_periods') }}
    )
    qualify default_limit_share is distinct from
        lag(default_limit_share) over (partition by from_zone, to_zone order by first_day)
)

select
    from_zone, to_zone, first_day,
    lead(first_day) over (partition by from_zone, to_zone order by first_day) - 1 as last_day,
    default_limit_share
from changes
