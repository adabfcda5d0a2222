-- One row per variant of the forecast, over all borders and directions (Nordic Art. 6(4)).
select assessment, variant, {{ backtest_metrics() }}
from {{ source('raw', 'backtest_results') }} as days
group by assessment, variant
