-- One row per MTU, direction of a border, product and direction of the reserve (Art. 8(5)).
select
    products.*,
    borders.limit_share,
    borders.forecast_value_eur_per_mwh,
    borders.actual_value_eur_per_mwh,
    -- Downward reserve uses the capacity that points from its buyer to its provider.
    if(direction = 'up', from_zone, to_zone) as providing_zone,
    if(direction = 'up', to_zone, from_zone) as receiving_zone
from {{ in_force('product_allocations') }} as products
left join {{ ref('day_ahead_capacities') }} as borders using ({{ border_mtu_key() }})
