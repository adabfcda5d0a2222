-- One row per MTU and direction of a border: the forecast against the actual value (Nordic Art. 6).
-- It holds every validated day, and every allocated day with the forecast that it applied.
{% set columns -%}
    {{ border_mtu_key() }}, mtu_minutes, reference_day, initial_value_eur_per_mwh,
    markup_eur_per_mwh, forecast_value_eur_per_mwh, actual_value_eur_per_mwh
{%- endset %}

with applied as (
    select {{ columns }}, true as is_applied
    from {{ ref('day_ahead_capacities') }}
    where forecast_value_eur_per_mwh is not null
),

validated as (
    select {{ columns }}, false as is_applied
    from {{ source('raw', 'forecast_results') }}
    anti join (select distinct delivery_day, from_zone, to_zone from applied)
        using (delivery_day, from_zone, to_zone)
),

compared as (
    select *, round(actual_value_eur_per_mwh - initial_value_eur_per_mwh, 9) as rise_eur_per_mwh
    from (from applied union all from validated)
)

select
    * exclude (rise_eur_per_mwh),
    round(forecast_value_eur_per_mwh - actual_value_eur_per_mwh, 9) as error_eur_per_mwh,
    -- Not greatest(), which would turn an unknown error into 0.
    if(rise_eur_per_mwh <= 0, 0, rise_eur_per_mwh) as positive_error_eur_per_mwh,
    (initial_value_eur_per_mwh > 0) = (actual_value_eur_per_mwh > 1e-9) as is_direction_right
from compared
