-- One row per scenario, configuration and node, with the node's zone and country.
select scenario, configuration, node, zone, country
from {{ source('raw', 'nodes') }}
inner join {{ source('raw', 'node_zones') }} using (node)
