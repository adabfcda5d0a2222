-- One row per case, MTU and unit, in the market and after redispatch (BZR Art. 7(7) and 9(17)).
select
    {{ case_mtu_key() }},
    unit,
    kind,
    technology,
    node,
    zone,
    country,
    available_mw,
    market_mw,
    after_redispatch_mw,
    after_redispatch_mw - market_mw as dispatch_change_mw,
    level_mwh,
    level_after_redispatch_mwh
from {{ source('raw', 'unit_results') }}
inner join {{ ref('stg_units') }} using (scenario, unit, kind)
inner join {{ ref('stg_node_areas') }} using (scenario, configuration, node)
