select * from {{ source('raw', 'capacity_actions') }}
