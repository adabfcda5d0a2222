-- One row per MTU and bid, with 0 where it is not taken. Bids are paid as cleared (Art. 3(6)).
select
    bids.*,
    zones.price_eur_per_mw_h as clearing_price_eur_per_mw_h
from {{ in_force('bid_results') }} as bids
left join {{ in_force('procurement_results') }} as zones using ({{ reserve_mtu_key() }})
