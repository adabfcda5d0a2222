select * from {{ source('raw', 'branches') }}
