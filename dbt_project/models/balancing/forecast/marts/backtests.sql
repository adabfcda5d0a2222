-- One row per direction of a border and variant of the forecast (Nordic Art. 6(4)).
{{ config(materialized='table') }}

select from_zone, to_zone, assessment, variant, {{ backtest_metrics() }}
from {{ source('raw', 'backtest_results') }} as days
group by from_zone, to_zone, assessment, variant
