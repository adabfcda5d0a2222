-- One row per case, stage, MTU, element and contingency: a flow and its parts (BZR Art. 10).
select * exclude (zone_flows_mw)
from {{ source('raw', 'flow_parts') }}
