select * from {{ source('raw', 'frms') }}
