select * exclude (net_position_after_redispatch_mw, load_shedding_after_redispatch_mw)
from {{ ref('zone_results') }}
