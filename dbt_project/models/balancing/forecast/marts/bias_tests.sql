-- One row per validation period: an exact, two-sided sign test for a systematic forecast error.
-- It counts days, as the MTUs of one day err together. A day without error counts on neither side.
with days as (
    select
        delivery_day,
        period_last_day,
        round(sum(forecast_market_value_eur - actual_market_value_eur), 2) as excess_eur
    from {{ ref('allocation_errors') }}
    group by delivery_day, period_last_day
),

counts as (
    select
        periods.period_last_day,
        count(*) as tested_day_count,
        count(*) filter (excess_eur > 0) as too_much_day_count,
        count(*) filter (excess_eur < 0) as too_little_day_count
    from (select period_last_day, max(delivery_day) as latest_day from days group by all) as periods
    join days on periods.latest_day - days.delivery_day
        between 0 and {{ platform_setting('validation.bias_window_days') }}::integer - 1
    group by periods.period_last_day
),

tails as (
    select
        *,
        too_much_day_count + too_little_day_count as n,
        unnest(range(least(too_much_day_count, too_little_day_count) + 1)) as k,
        {{ platform_setting('validation.bias_significance') }}::double as significance
    from counts
)

select
    period_last_day,
    tested_day_count,
    too_much_day_count,
    too_little_day_count,
    round(least(1, 2 * sum(exp(lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1) - n * ln(2)))), 12)
        as bias_p_value,
    case
        when 2 * pow(0.5, tested_day_count) > significance then 'too_few_days'
        when bias_p_value > significance then 'none_found'
        when too_much_day_count > too_little_day_count then 'too_much'
        else 'too_little'
    end as systematic_bias
from tails
group by period_last_day, tested_day_count, too_much_day_count, too_little_day_count, significance
