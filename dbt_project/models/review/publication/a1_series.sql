select * from {{ source('raw', 'series') }}
