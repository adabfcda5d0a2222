-- One row per MTU that was allocated again on the actual order books, for the whole platform: the
-- forecast error of the HCZCAM, and the welfare lost to it.
with periods as (
    select
        {{ platform_setting('start') }}::date as start_day,
        {{ platform_setting('validation.period_days') }}::integer as period_days
)

select
    delivery_day,
    mtu_start_utc,
    mtu_minutes,
    delivery_day - (delivery_day - start_day)::integer % period_days as period_first_day,
    period_first_day + period_days - 1 as period_last_day,
    on_forecast_mw,
    on_actual_mw,
    forecast_market_value_eur,
    actual_market_value_eur,
    {{ error_percent('forecast_market_value_eur', 'actual_market_value_eur') }}
        as forecast_error_percent,
    actual_market_value_eur - forecast_market_value_eur + energy_welfare_lost_eur
        as welfare_lost_eur
from {{ source('raw', 'reallocation_results') }} cross join periods
