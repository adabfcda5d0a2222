-- One row per scenario, configuration and node, with its zone there and in the status quo.
with status_quo as (
    select scenario, node, zone as old_zone
    from {{ ref('stg_node_areas') }}
    inner join {{ source('raw', 'configurations') }} using (configuration)
    where is_status_quo
)

select scenario, configuration, node, zone, old_zone
from {{ ref('stg_node_areas') }}
inner join status_quo using (scenario, node)
