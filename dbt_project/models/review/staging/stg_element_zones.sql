-- One row per scenario, configuration and element, with the zone at each end.
select scenario, configuration, element, kind, tail.zone as from_zone, head.zone as to_zone
from {{ ref('stg_elements') }}
inner join (select * rename (node as from_node) from {{ ref('stg_node_areas') }}) as tail
    using (scenario, from_node)
inner join (select * rename (node as to_node) from {{ ref('stg_node_areas') }}) as head
    using (scenario, configuration, to_node)
