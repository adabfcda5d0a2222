select
    {{ border_mtu_key() }}, product, direction,
    mtu_start_utc + to_minutes(products.mtu_minutes) as mtu_end_utc,
    products.version, runs.decided_at_utc,
    products.allocated_mw, borders.capacity_mw, borders.default_limit_share, borders.limit_share,
    borders.reference_day, borders.initial_value_eur_per_mwh, borders.markup_eur_per_mwh,
    borders.forecast_value_eur_per_mwh,
    products.czc_price_eur_per_mw_h, products.congestion_income_eur, products.shared_mw
from {{ ref('allocations') }} as products
join {{ ref('allocation_versions') }} as runs using (delivery_day, version)
join {{ ref('day_ahead_capacities') }} as borders using ({{ border_mtu_key() }})
