-- One row per MTU and accepted bid, without the names that could identify its provider.
select
    {{ reserve_mtu_key() }}, mtu_minutes,
    volume_mw, price_eur_per_mw_h, accepted_mw, paid_price_eur_per_mw_h
from {{ ref('accepted_bids') }}
where accepted_mw > 0
