-- One row per forecast method that was backtested, over all borders and directions. Every method
-- has a value wherever the reference day has one, so all are scored on the same MTUs.
select
    rank() over (order by round(mae_eur_per_mwh, 6)) as method_rank,
    if(
        assessment = 'method', {{ platform_setting('forecast.method') }}, replace(variant, ' ', '_')
    ) as forecast_method,
    assessment = 'method' as is_method_in_force,
    compared_day_count,
    compared_hours,
    bias_eur_per_mwh,
    mae_eur_per_mwh,
    rmse_eur_per_mwh,
    mae_change_share
from {{ ref('backtest_summaries') }}
where assessment in ('method', 'forecast_method')
