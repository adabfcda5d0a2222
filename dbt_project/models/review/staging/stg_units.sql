-- One row per scenario and unit: generators and stores in one list.
select scenario, unit, 'generator' as kind, node, technology, capacity_mw
from {{ source('raw', 'generators') }}
union all
select scenario, unit, 'storage' as kind, node, technology, capacity_mw
from {{ source('raw', 'stores') }}
