-- One row per MTU and direction of a border: what was set aside, needed and released again.
select
    {{ border_mtu_key() }}, mtu_minutes, version, capacity_mw, limit_share,
    coalesce(set_aside_mw, allocated_mw) as set_aside_mw,
    allocated_mw,
    coalesce(released_mw, 0) as released_mw,
    remaining_capacity_mw
from {{ ref('day_ahead_capacities') }}
