-- One row per MTU, direction of a border, product and direction of the reserve (Art. 8(5)).
select
    -- Pay-as-bid, capacity is priced at the day-ahead spread, once that is known.
    products.* replace (
        if(
            pricing_rule = 'pay_as_bid',
            coalesce(czc_price_eur_per_mw_h, actual_value_eur_per_mwh),
            czc_price_eur_per_mw_h
        ) as czc_price_eur_per_mw_h,
        if(
            pricing_rule = 'pay_as_bid' and congestion_income_eur is null,
            {{ worth_eur('allocated_mw - coalesce(shared_mw, 0)', 'actual_value_eur_per_mwh') }},
            congestion_income_eur
        ) as congestion_income_eur
    ),
    -- Capacity that energy lost and balancing did not need counts where it was set aside.
    if(borders.unneeded_mw > 0, coalesce(
        aside.set_aside_mw,
        allocated_mw + borders.unneeded_mw / count(*) over (partition by {{ border_mtu_key() }})
    ), allocated_mw) as taken_mw,
    borders.limit_share,
    borders.forecast_value_eur_per_mwh,
    borders.actual_value_eur_per_mwh,
    -- Downward reserve uses the capacity that points from its buyer to its provider.
    if(direction = 'up', from_zone, to_zone) as providing_zone,
    if(direction = 'up', to_zone, from_zone) as receiving_zone
from {{ in_force('product_allocations') }} as products
left join (select delivery_day, pricing_rule from {{ in_force('allocation_runs') }})
    using (delivery_day)
left join (
    select
        {{ border_mtu_key() }}, limit_share, forecast_value_eur_per_mwh, actual_value_eur_per_mwh,
        round(taken_mw - allocated_mw, 5) as unneeded_mw
    from {{ ref('day_ahead_capacities') }}
) as borders using ({{ border_mtu_key() }})
left join (
    select {{ border_mtu_key() }}, product, direction, set_aside_mw
    from {{ in_force('balancing_value_forecasts') }}
) as aside using ({{ border_mtu_key() }}, product, direction)
