-- One row per scenario and network element: lines, transformers and HVDC links in one list.
select scenario, element, kind, from_node, to_node
from {{ source('raw', 'branches') }}
union all
select scenario, element, 'link' as kind, from_node, to_node
from {{ source('raw', 'links') }}
