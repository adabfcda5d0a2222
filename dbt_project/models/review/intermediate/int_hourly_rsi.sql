-- One row per case, MTU and zone with load: the RSI of that hour's largest firm, as (the other
-- firms' available capacity + import capacity) / (load + upward reserve) (BZR Art. 15(7)(a)(ii)).
-- An area's reserve is shared among its zones by their load in the hour.
{{ config(materialized='by_week') }}

with holdings as (
    select * from {{ ref('int_holdings') }}
),

firms as (
    select {{ case_mtu_key() }}, zone, owner, sum(available_mw * owner_share) as available_mw
    from {{ batch_of(source('raw', 'unit_results')) }}
    inner join holdings using (scenario, configuration, unit, kind)
    group by all
),

supply as (
    select
        {{ case_mtu_key() }},
        zone,
        sum(available_mw) - max(if(owner is null, 0, available_mw)) as residual_mw
    from firms
    group by all
),

imports as (
    select {{ case_mtu_key() }}, zone, sum(import_mw) as import_mw
    from {{ batch_of(ref('int_zone_neighbours')) }}
    group by all
),

loads as (
    select {{ case_mtu_key() }}, zone, country, market_node, sum(load_mw) as load_mw
    from {{ batch_of(source('raw', 'node_results')) }}
    semi join holdings using (scenario)
    inner join {{ source('raw', 'nodes') }} using (scenario, node)
    inner join {{ source('raw', 'node_zones') }} using (configuration, node)
    group by all
),

reserves as (
    select
        {{ case_mtu_key() }},
        zone,
        reserve_mw * {{ share_of('greatest(load_mw, 0)', case_mtu_key() ~ ', area') }} as reserve_mw
    from (select *, unnest(list_distinct([country, market_node])) as area from loads)
    inner join {{ batch_of(source('raw', 'reserve_results')) }} using ({{ case_mtu_key() }}, area)
    where stage = 'market' and direction = 'up'
),

demand as (
    select {{ case_mtu_key() }}, zone, sum(load_mw) + coalesce(sum(reserve_mw), 0) as demand_mw
    from (select * from loads union all by name select * from reserves)
    group by all
)

-- A zone may have no unit, or no border.
select
    {{ case_mtu_key() }},
    zone,
    (coalesce(residual_mw, 0) + coalesce(import_mw, 0)) / demand_mw as rsi_ratio
from demand
left join supply using ({{ case_mtu_key() }}, zone)
left join imports using ({{ case_mtu_key() }}, zone)
where demand_mw > 0
