{{ config(materialized='by_week') }}

with units as (
    select
        scenario,
        climate_year,
        mtu_start_utc,
        node,
        sum(output_mw) filter (kind = 'generator') as generation_mw,
        sum(output_mw) filter (kind = 'storage') as storage_mw
    from {{ batch_of(source('raw', 'nodal_unit_results')) }}
    inner join {{ ref('stg_units') }} using (scenario, unit, kind)
    group by all
)

select
    scenario,
    climate_year,
    mtu_start_utc,
    node,
    -- A node may have no unit.
    coalesce(generation_mw, 0) as generation_mw,
    coalesce(storage_mw, 0) as storage_mw,
    {{ served_load() }} as served_load_mw,
    demand_response_mw,
    elastic_response_mw,
    load_shedding_mw,
    spill_mw
from {{ batch_of(source('raw', 'nodal_node_results')) }}
left join units using (scenario, climate_year, mtu_start_utc, node)
