select * from {{ source('raw', 'hubs') }}
