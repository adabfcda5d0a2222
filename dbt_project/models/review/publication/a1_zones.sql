select configuration, is_status_quo, node, zone
from {{ source('raw', 'node_zones') }}
inner join {{ source('raw', 'configurations') }} using (configuration)
