select {{ case_key() }}, week, node, zone, scope
from {{ source('raw', 'node_scopes') }}
inner join {{ source('raw', 'node_zones') }} using (configuration, node)
