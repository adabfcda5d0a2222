-- One row per direction of a border: the forecast's errors over all days. The row without zones
-- is the whole platform.
{{ config(materialized='table') }}

select
    from_zone,
    to_zone,
    min(delivery_day) as first_day,
    max(delivery_day) as last_day,
    {{ error_metrics() }}
from {{ ref('forecasts') }}
group by grouping sets ((from_zone, to_zone), ())
having count(*) > 0
