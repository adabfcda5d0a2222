select * from {{ source('raw', 'ntcs') }}
