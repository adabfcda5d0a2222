-- One row per case, MTU, border and way of allocating it (BZR Art. 7(7)(l)).
with prices as not materialized (
    select {{ case_mtu_key() }}, zone, price_eur_per_mwh
    from {{ source('raw', 'zone_results') }}
)

select
    borders.*,
    importer.price_eur_per_mwh - exporter.price_eur_per_mwh as price_spread_eur_per_mwh
from {{ source('raw', 'border_results') }} as borders
left join (select * rename (zone as from_zone) from prices) as exporter
    using ({{ case_mtu_key() }}, from_zone)
left join (select * rename (zone as to_zone) from prices) as importer
    using ({{ case_mtu_key() }}, to_zone)
