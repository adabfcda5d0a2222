-- One row per scenario, climate year and MTU of the nodal run (BZR Art. 11).
{{ config(materialized='table') }}

with units as (
    select scenario, climate_year, mtu_start_utc, sum(generation_cost_eur) as unit_cost_eur
    from {{ source('raw', 'nodal_unit_results') }}
    group by all
),

nodes as (
    select
        scenario,
        climate_year,
        mtu_start_utc,
        sum(utility_eur) as utility_eur,
        sum(spill_cost_eur) as spill_cost_eur,
        sum(load_shedding_mw) as load_shedding_mw,
        sum(spill_mw) as spill_mw
    from {{ source('raw', 'nodal_node_results') }}
    group by all
)

select
    scenario,
    climate_year,
    mtu_start_utc,
    utility_eur - unit_cost_eur - spill_cost_eur as welfare_eur,
    utility_eur,
    unit_cost_eur + spill_cost_eur as generation_cost_eur,
    load_shedding_mw,
    spill_mw
from nodes
left join units using (scenario, climate_year, mtu_start_utc)
