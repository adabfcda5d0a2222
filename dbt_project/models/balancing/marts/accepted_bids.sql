-- One row per MTU and bid, with 0 where it is not taken, and the price that it is paid.
select
    bids.*,
    zones.price_eur_per_mw_h as clearing_price_eur_per_mw_h,
    if(runs.pricing_rule = 'pay_as_bid', bids.price_eur_per_mw_h, zones.price_eur_per_mw_h)
        as paid_price_eur_per_mw_h
from {{ in_force('bid_results') }} as bids
left join {{ in_force('procurement_results') }} as zones using ({{ reserve_mtu_key() }})
left join {{ in_force('allocation_runs') }} as runs using (delivery_day)
