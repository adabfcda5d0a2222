-- One row per case, stage, MTU, element and contingency: a flow and its parts (BZR Art. 10).
select * exclude (zone_flows_mw, is_simulated)
from {{ source('raw', 'flow_parts') }}
{{ join_is_simulated() }}
where stage = 'market' or is_simulated
