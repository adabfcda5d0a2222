-- One row per case, MTU of the nodal run, zone and the part of it that lies in one zone of the status
-- quo: its volume, and that volume at nodal prices (BZR Art. 15(10)(b)). A node's volume is what it
-- injects plus what it withdraws.
{{ config(materialized='by_week') }}

with outputs as (
    select scenario, climate_year, mtu_start_utc, node, sum(abs(output_mw)) as output_mw
    from {{ batch_of(source('raw', 'nodal_unit_results')) }}
    inner join {{ ref('stg_units') }} using (scenario, unit, kind)
    group by all
),

nodes as (
    select scenario, climate_year, mtu_start_utc, node, price_eur_per_mwh,
        abs({{ served_load() }}) + coalesce(output_mw, 0) as volume_mw
    from {{ batch_of(source('raw', 'nodal_node_results')) }}
    left join outputs using (scenario, climate_year, mtu_start_utc, node)
)

select {{ case_mtu_key() }}, zone, old_zone,
    sum(volume_mw) as volume_mw, sum(volume_mw * price_eur_per_mwh) as value_eur
from nodes
inner join {{ ref('stg_node_moves') }} using (scenario, node)
group by all
