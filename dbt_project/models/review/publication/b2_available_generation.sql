select
    {{ case_key() }},
    zone,
    sum(available_mw) / count(distinct mtu_start_utc) as mean_available_mw,
    sum(capacity_mw - available_mw) / count(distinct mtu_start_utc) as mean_unavailable_mw
from {{ ref('int_area_results') }}
group by all
