-- One row per MTU, zone, product and direction.
with exchanges as (
    select
        delivery_day, mtu_start_utc, product, direction,
        unnest([receiving_zone, providing_zone]) as zone,
        -- What is shared is neither bought nor sold.
        unnest([allocated_mw - coalesce(shared_mw, 0), 0]) as imported_mw,
        unnest([0, allocated_mw - coalesce(shared_mw, 0)]) as exported_mw
    from {{ ref('allocations') }}
    where allocated_mw > 0
),

totals as (
    select {{ reserve_mtu_key() }}, sum(imported_mw) as imported_mw, sum(exported_mw) as exported_mw
    from exchanges
    group by all
)

select
    zones.*,
    coalesce(totals.imported_mw, 0) as imported_mw,
    coalesce(totals.exported_mw, 0) as exported_mw,
    zones.shortfall_mw > 0 as needs_fall_back
from {{ in_force('procurement_results') }} as zones
left join totals using ({{ reserve_mtu_key() }})
