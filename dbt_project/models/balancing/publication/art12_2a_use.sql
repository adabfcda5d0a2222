with used as (
    {{ mean_per_allocated_mtu('used_capacities', 'from_zone, to_zone, product, direction', 'used_mw') }}
)

select
    {{ border_mtu_key() }}, product, direction, firm.mtu_minutes, firm.allocated_mw,
    coalesce(curtailed.curtailed_mw, 0) as curtailed_mw,
    used.used_mw,
    if(
        used.used_mw is null,
        null,
        greatest(firm.allocated_mw - coalesce(curtailed.curtailed_mw, 0) - used.used_mw, 0)
    ) as unused_mw
from {{ ref('allocations') }} as firm
left join {{ ref('firmness_costs') }} as curtailed using ({{ border_mtu_key() }}, product, direction)
left join used using ({{ border_mtu_key() }}, product, direction)
