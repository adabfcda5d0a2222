select {{ case_mtu_key() }}, zone, net_position_after_redispatch_mw, load_shedding_after_redispatch_mw
from {{ ref('zone_results') }}
{{ join_is_simulated() }}
where is_simulated
