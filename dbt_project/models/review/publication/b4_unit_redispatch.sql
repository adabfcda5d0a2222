select
    {{ case_mtu_key() }},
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
where is_simulated
