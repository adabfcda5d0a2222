select
    {{ case_mtu_key() }},
    scope,
    unit,
    kind,
    technology,
    zone,
    after_redispatch_mw,
    dispatch_change_mw,
    on_after_redispatch_share,
    level_after_redispatch_mwh
from {{ ref('unit_dispatch') }}
{{ join_is_simulated() }}
inner join {{ source('raw', 'mtus') }} using (scenario, climate_year, mtu_start_utc)
left join {{ source('raw', 'node_scopes') }} using ({{ case_key() }}, week, node)
where is_simulated
