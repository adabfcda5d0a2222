-- One row per validation period: its mean forecast error, and the reduction that follows from it.
{{ config(materialized='table') }}

with periods as (
    select
        period_first_day,
        period_last_day,
        count(distinct delivery_day) as compared_day_count,
        sum(mtus.forecast_market_value_eur) as forecast_market_value_eur,
        sum(mtus.actual_market_value_eur) as actual_market_value_eur,
        sum(welfare_lost_eur) as welfare_lost_eur,
        round(weighted_avg(forecast_error_percent, mtu_minutes), 6) as plain_mean_error_percent
    from {{ ref('allocation_errors') }} as mtus
    group by period_first_day, period_last_day
),

means as (
    select
        *,
        {{ error_percent('forecast_market_value_eur', 'actual_market_value_eur') }}
            as weighted_mean_error_percent,
        if(
            {{ platform_setting('validation.mean') }} = 'plain',
            plain_mean_error_percent,
            weighted_mean_error_percent
        ) as mean_error_percent
    from periods
)

select
    *,
    (
        select coalesce(max(step_share), 0) from {{ source('raw', 'reduction_steps') }}
        where mean_error_percent > above_percent
    ) as next_reduction_share
from means
left join {{ ref('bias_tests') }} using (period_last_day)
