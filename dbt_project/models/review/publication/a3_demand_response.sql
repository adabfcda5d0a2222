select * from {{ source('raw', 'demand_response') }}
