-- One row per month, direction of a border, market and product: the forecast that was applied
-- against the actual value of capacity, weighted by MTU length. For balancing, that value is the
-- spread of the zones' prices with no exchange, floored at 0.
with alone as (
    select {{ reserve_mtu_key() }}, price_alone_eur_per_mw_h from {{ ref('procurement') }}
),

balancing as (
    select
        forecasts.*,
        if(forecasts.direction = 'up', 1, -1)
            * (sink.price_alone_eur_per_mw_h - origin.price_alone_eur_per_mw_h) as spread
    from {{ in_force('balancing_value_forecasts') }} as forecasts
    {% for side, zone in [('origin', 'from_zone'), ('sink', 'to_zone')] -%}
    left join alone as {{ side }}
        on {{ side }}.mtu_start_utc = forecasts.mtu_start_utc and {{ side }}.zone = {{ zone }}
        and {{ side }}.product = forecasts.product and {{ side }}.direction = forecasts.direction
    {% endfor %}
),

pairs as (
    select
        delivery_day, from_zone, to_zone, 'balancing' as forecast_market, product, direction,
        mtu_minutes, forecast_balancing_value_eur_per_mw_h as forecast,
        if(spread < 0, 0, spread) as actual
    from balancing
    union all
    select
        delivery_day, from_zone, to_zone, 'energy', null, null,
        mtu_minutes, forecast_value_eur_per_mwh, actual_value_eur_per_mwh
    from {{ ref('day_ahead_capacities') }}
)

select
    date_trunc('month', delivery_day)::date as delivery_month,
    from_zone, to_zone, forecast_market, product, direction,
    sum(mtu_minutes) / 60 as compared_hours,
    weighted_avg(forecast, mtu_minutes) as mean_forecast_eur_per_mw_h,
    weighted_avg(actual, mtu_minutes) as mean_actual_eur_per_mw_h,
    weighted_avg(abs(forecast - actual), mtu_minutes) as mae_eur_per_mw_h,
    weighted_avg(forecast - actual, mtu_minutes) as bias_eur_per_mw_h
from pairs
where forecast is not null and actual is not null
group by all
