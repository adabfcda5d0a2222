-- One row per case, MTU and node that spills. Spilled output is produced, but not fed in. A node's
-- generators share it by their output.
{{ config(materialized='by_week') }}

with spills as (
    select {{ case_mtu_key() }}, node, spill_mw, spill_after_redispatch_mw
    from {{ batch_of(source('raw', 'node_results')) }}
    where spill_mw + spill_after_redispatch_mw > 0
)

select
    {{ case_mtu_key() }},
    node,
    least(spill_mw / nullif(sum(market_mw), 0), 1) as market_spill_share,
    least(spill_after_redispatch_mw / nullif(sum(after_redispatch_mw), 0), 1) as final_spill_share
from {{ batch_of(source('raw', 'unit_results')) }}
inner join {{ ref('stg_units') }} using (scenario, unit, kind)
inner join spills using ({{ case_mtu_key() }}, node)
where kind = 'generator'
group by {{ case_mtu_key() }}, node, spill_mw, spill_after_redispatch_mw
