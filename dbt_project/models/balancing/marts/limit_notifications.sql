-- One row per MTU and direction of a border whose limit was raised in scarcity (Art. 5(1)(b)).
select
    {{ border_mtu_key() }}, version, mtu_minutes,
    capacity_mw, default_limit_share, limit_share, allocated_mw,
    allocated_mw - default_limit_share * capacity_mw as raised_mw,
    limit_reason,
    {{ worth_eur('raised_mw', 'forecast_value_eur_per_mwh') }} as forecast_day_ahead_cost_eur,
    {{ worth_eur('raised_mw', 'actual_value_eur_per_mwh') }} as actual_day_ahead_cost_eur
from {{ ref('day_ahead_capacities') }}
where limit_share > default_limit_share
