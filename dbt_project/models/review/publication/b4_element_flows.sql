select
    * exclude (is_simulated) replace (
        {{ if_simulated('flow_after_redispatch_mw') }},
        {{ if_simulated('shift_after_redispatch_deg') }}
    )
from {{ source('raw', 'element_flows') }}
{{ join_is_simulated() }}
