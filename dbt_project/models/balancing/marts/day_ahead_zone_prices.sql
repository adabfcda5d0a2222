-- One row per allocated MTU and zone with a known day-ahead price. Where the allocation itself
-- cleared the actual order books, its prices are the market's.
with given as (
    {{ mean_per_allocated_mtu('day_ahead_prices', 'zone', 'price_eur_per_mwh') }}
),

cleared as (
    select delivery_day, mtu_start_utc, zone, price_eur_per_mwh
    from {{ in_force('energy_results') }}
    where order_books = 'actual' and price_eur_per_mwh is not null
)

select * from cleared
union all by name
select * from given anti join cleared using (mtu_start_utc, zone)
