-- One row per case and zone. Redispatch cannot use a unit that is fixed, nor one that the market
-- keeps off over midnight, within its start-up and shut-down time of it (BZR Art. 9(8)(b)).
{{ config(materialized='by_case') }}

with restricted as (
    select
        *,
        coalesce(start_up_hours + shut_down_hours, 0) as notice_hours
    from (select scenario, unit, 'generator' as kind, node, is_fixed_in_redispatch from {{ source('raw', 'generators') }})
    left join {{ source('raw', 'commitments') }} using (scenario, unit)
    where is_fixed_in_redispatch or notice_hours > 0
),

hours as (
    select
        *,
        min(mtu_start_utc) over days as first_utc,
        max(mtu_start_utc) over days as last_utc,
        min(mtu_start_utc) over years as start_utc,
        max(mtu_start_utc) over years as end_utc
    from {{ source('raw', 'mtus') }}
    window days as (partition by scenario, climate_year, day), years as (partition by scenario, climate_year)
),

states as (
    select
        {{ case_key() }},
        node,
        available_mw,
        is_fixed_in_redispatch,
        date_diff('hour', first_utc, mtu_start_utc) < notice_hours
        and coalesce(
            max(if(on_share > 1e-4, mtu_start_utc, null)) over so_far < first_utc - interval 1 hour,
            first_utc > start_utc or not is_initially_on
        ) as cannot_start,
        date_diff('hour', mtu_start_utc, last_utc) < notice_hours
        and coalesce(
            min(if(on_share > 1e-4, mtu_start_utc, null)) over to_come > last_utc + interval 1 hour,
            last_utc < end_utc
        ) as cannot_stop
    from {{ batch_of(source('raw', 'unit_results')) }}
    inner join restricted using (scenario, unit, kind)
    inner join hours using (scenario, climate_year, mtu_start_utc)
    window
        so_far as (partition by {{ case_key() }}, unit order by mtu_start_utc),
        to_come as (partition by {{ case_key() }}, unit order by mtu_start_utc desc)
),

barred as (
    select {{ case_key() }}, zone, sum(available_mw) as barred_mwh
    from states
    inner join {{ ref('stg_node_areas') }} using (scenario, configuration, node)
    where is_fixed_in_redispatch or cannot_start or cannot_stop
    group by all
)

select
    {{ case_key() }},
    zone,
    sum(available_mw) / count(distinct mtu_start_utc) as mean_available_mw,
    coalesce(any_value(barred_mwh), 0) / count(distinct mtu_start_utc) as mean_not_redispatchable_mw,
    sum(capacity_mw - available_mw) / count(distinct mtu_start_utc) as mean_unavailable_mw
from {{ batch_of(ref('int_area_results')) }}
left join barred using ({{ case_key() }}, zone)
group by all
