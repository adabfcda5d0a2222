select * from {{ source('raw', 'decisions') }}
