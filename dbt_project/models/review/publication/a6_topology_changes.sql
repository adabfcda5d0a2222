select * from {{ source('raw', 'topology_changes') }}
