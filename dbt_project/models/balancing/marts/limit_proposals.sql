-- One row per direction of a border whose shortage is structural, in the window that ends on the
-- last allocated day. Its default limit may rise by two percentage points (Art. 5(1)(c)).
with latest as (
    select
        from_zone, to_zone, delivery_day as last_day,
        {{ platform_setting('limits.structural_window_days') }}::integer as structural_window_days,
        max(default_limit_share) as default_limit_share,
        max(scarcity_limit_share) as scarcity_limit_share
    from {{ ref('day_ahead_capacities') }}
    where delivery_day = (select max(delivery_day) from {{ ref('day_ahead_capacities') }})
    group by from_zone, to_zone, delivery_day
),

-- A rise from a lower default has had its answer, so it does not count towards the next step.
rises as (
    select latest.*, count(distinct delivery_day) as raised_day_count
    from latest
    join {{ ref('limit_notifications') }} using (from_zone, to_zone, default_limit_share)
    where delivery_day > last_day - structural_window_days
    group by all
)

select
    from_zone, to_zone, last_day, structural_window_days, raised_day_count, default_limit_share,
    least(round(default_limit_share + 0.02, 6), scarcity_limit_share) as proposed_limit_share
from rises
where raised_day_count / structural_window_days
    >= {{ platform_setting('limits.structural_day_share') }}::double
