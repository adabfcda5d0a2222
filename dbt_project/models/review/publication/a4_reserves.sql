select * from {{ source('raw', 'reserves') }}
