select
    {{ reserve_mtu_key() }}, mtu_minutes,
    procurement_cost_eur, procurement_cost_alone_eur, procurement_cost_reduction_eur,
    avoided_shortfall_mw, avoided_shortfall_eur,
    tso_gain_eur, provider_gain_eur, zone_congestion_income_eur, balancing_gain_eur,
    forecast_day_ahead_cost_eur, actual_day_ahead_cost_eur, forecast_benefit_eur, actual_benefit_eur
from {{ ref('balancing_benefits') }}
