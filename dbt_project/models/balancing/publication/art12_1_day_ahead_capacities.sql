select
    {{ border_mtu_key() }}, mtu_minutes, version,
    capacity_mw, limit_share, allocated_mw, remaining_capacity_mw
from {{ ref('day_ahead_capacities') }}
