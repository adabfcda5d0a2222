-- One row per MTU and CNEC: the margin that balancing takes, and its worth to both markets.
with books as (
    select distinct delivery_day, mtu_start_utc, order_books from {{ in_force('energy_results') }}
)

select
    cnecs.*,
    books.order_books,
    {{ worth_eur('allocated_mw', 'energy_shadow_price_eur_per_mwh') }} as forgone_income_eur
from {{ in_force('cnec_allocations') }} as cnecs
left join books using (delivery_day, mtu_start_utc)
