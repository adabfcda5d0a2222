{# The errors of a group of `forecasts`, weighted by MTU length. An MTU without an actual value
   counts in `forecast_hours` alone. #}
{% macro error_metrics() -%}
    sum(mtu_minutes) / 60 as forecast_hours,
    sum(if(actual_value_eur_per_mwh is null, 0, mtu_minutes)) / 60 as compared_hours,
    {{ compared_mean('initial_value_eur_per_mwh') }} as mean_initial_value_eur_per_mwh,
    {{ compared_mean('forecast_value_eur_per_mwh') }} as mean_forecast_value_eur_per_mwh,
    {{ compared_mean('actual_value_eur_per_mwh') }} as mean_actual_value_eur_per_mwh,
    {{ compared_mean('error_eur_per_mwh') }} as bias_eur_per_mwh,
    {{ compared_mean('abs(error_eur_per_mwh)') }} as mae_eur_per_mwh,
    sqrt({{ compared_mean('error_eur_per_mwh * error_eur_per_mwh') }}) as rmse_eur_per_mwh,
    {{ compared_mean('positive_error_eur_per_mwh') }} as mean_positive_error_eur_per_mwh,
    {{ compared_mean('is_direction_right::integer') }} as direction_right_share
{%- endmacro %}

{% macro compared_mean(value) -%}
    sum(if(actual_value_eur_per_mwh is null, null, ({{ value }}) * mtu_minutes))
    / sum(if(actual_value_eur_per_mwh is null, null, mtu_minutes))
{%- endmacro %}

{# The scores of a group of rows of `backtest_results`, given the alias `days`. #}
{% macro backtest_metrics() -%}
    {%- set hours = 'sum(days.compared_hours)' -%}
    {%- set under = 'sum(days.underestimate_eur_per_mw)' -%}
    {%- set over = 'sum(days.overestimate_eur_per_mw)' -%}
    count(distinct delivery_day) as compared_day_count,
    {{ hours }} as compared_hours,
    ({{ over }} - {{ under }}) / {{ hours }} as bias_eur_per_mwh,
    ({{ over }} + {{ under }}) / {{ hours }} as mae_eur_per_mwh,
    sqrt(sum(squared_error_sum) / {{ hours }}) as rmse_eur_per_mwh,
    sum(method_error_eur_per_mw) / {{ hours }} as method_mae_eur_per_mwh,
    round(mae_eur_per_mwh / nullif(method_mae_eur_per_mwh, 0) - 1, 6) + 0 as mae_change_share,
    sum(covered_hours) / {{ hours }} as covered_share,
    {{ under }} / {{ hours }} as mean_underestimate_eur_per_mwh,
    {{ over }} / {{ hours }} as mean_overestimate_eur_per_mwh,
    sum(days.underestimate_eur) as underestimate_eur,
    sum(days.overestimate_eur) as overestimate_eur
{%- endmacro %}

{# The HCZCAM's forecast error. Positive means that too much went to balancing, also where a block
   makes an MTU's actual value negative. Less than half a cent is 0. #}
{% macro error_percent(forecast, actual) -%}
    case
        when abs({{ forecast }} - {{ actual }}) < 0.005 then 0
        when abs({{ actual }}) < 0.005 then 100 * sign({{ forecast }})
        else round(100 * ({{ forecast }} - {{ actual }}) / abs({{ actual }}), 6)
    end
{%- endmacro %}
