-- One row per CET/CEST month and direction of a border: the forecast's errors (Nordic Art. 12(5)(a)).
{{ config(materialized='table') }}

select
    date_trunc('month', delivery_day)::date as delivery_month,
    from_zone,
    to_zone,
    {{ error_metrics() }}
from {{ ref('forecasts') }}
group by delivery_month, from_zone, to_zone
