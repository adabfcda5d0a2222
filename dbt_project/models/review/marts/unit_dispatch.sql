-- One row per case, MTU and unit, in the market and after redispatch (BZR Art. 7(7) and 9(17)).
-- Figures after redispatch are null on a day that is not simulated.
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
    if(is_simulated, after_redispatch_mw, null) as after_redispatch_mw,
    if(is_simulated, after_redispatch_mw - market_mw, null) as dispatch_change_mw,
    on_share,
    {{ if_simulated('on_after_redispatch_share') }},
    level_mwh,
    if(is_simulated, level_after_redispatch_mwh, null) as level_after_redispatch_mwh
from {{ source('raw', 'unit_results') }}
inner join {{ ref('int_sample_weights') }} using (scenario, climate_year, mtu_start_utc)
inner join {{ ref('stg_units') }} using (scenario, unit, kind)
inner join {{ ref('stg_node_areas') }} using (scenario, configuration, node)
