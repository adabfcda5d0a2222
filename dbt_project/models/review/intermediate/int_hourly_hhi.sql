-- One row per case, MTU and zone: the HHI of its price area, which is the largest set of
-- interconnected zones with one price (BZR Art. 15(7)(a)(i)). Each neighbouring price area adds its
-- interconnector capacity, as a set of firms as concentrated as its own installed capacity.
{{ config(materialized='by_week') }}

with recursive neighbours as (
    select * from {{ batch_of(ref('int_zone_neighbours')) }}
),

holdings as (
    select scenario, configuration, zone, owner, sum(capacity_mw) as capacity_mw
    from {{ ref('int_holdings') }}
    group by all
),

-- A price area is named for its first zone in the alphabet.
reached as (
    select {{ case_mtu_key() }}, zone, zone as price_area
    from {{ batch_of(source('raw', 'zone_results')) }}
    semi join holdings using (scenario)
    union
    select {{ case_mtu_key() }}, neighbour, price_area
    from reached
    inner join neighbours using ({{ case_mtu_key() }}, zone)
    where is_coupled and price_area < neighbour
),

members as (
    select {{ case_mtu_key() }}, zone, min(price_area) as price_area from reached group by all
),

areas as (
    select {{ case_mtu_key() }}, price_area, list_sort(list(zone)) as zones from members group by all
),

-- The same few sets of zones come back hour after hour.
firms as (
    select scenario, configuration, zones, owner, sum(capacity_mw) as capacity_mw
    from (
        select *, unnest(zones) as zone from (select distinct scenario, configuration, zones from areas)
    )
    inner join holdings using (scenario, configuration, zone)
    group by all
),

installed as (
    select
        scenario,
        configuration,
        zones,
        sum(capacity_mw) as installed_mw,
        sum(if(owner is null, 0, capacity_mw ** 2)) as squares
    from firms
    group by all
),

-- A zone may have no unit.
markets as (
    select
        {{ case_mtu_key() }},
        price_area,
        coalesce(installed_mw, 0) as installed_mw,
        coalesce(squares, 0) as squares,
        if(installed_mw > 0, squares / installed_mw ** 2, 0) as own_hhi
    from areas
    left join installed using (scenario, configuration, zones)
),

interconnectors as (
    select {{ case_mtu_key() }}, price_area, other_area, sum(import_mw) as import_mw
    from neighbours
    inner join members using ({{ case_mtu_key() }}, zone)
    inner join (select * rename (zone as neighbour, price_area as other_area) from members)
        using ({{ case_mtu_key() }}, neighbour)
    where price_area <> other_area
    group by all
),

imports as (
    select
        {{ case_mtu_key() }},
        price_area,
        sum(import_mw) as import_mw,
        sum(import_mw ** 2 * own_hhi) as import_squares
    from interconnectors
    inner join (select * rename (price_area as other_area) from markets)
        using ({{ case_mtu_key() }}, other_area)
    group by all
)

select
    {{ case_mtu_key() }},
    zone,
    price_area,
    10000 * (squares + coalesce(import_squares, 0))
    / nullif(installed_mw + coalesce(import_mw, 0), 0) ** 2 as hhi_points
from members
inner join markets using ({{ case_mtu_key() }}, price_area)
left join imports using ({{ case_mtu_key() }}, price_area)
