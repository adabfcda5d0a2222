select * from {{ source('raw', 'nodes') }}
