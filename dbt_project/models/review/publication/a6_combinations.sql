select * from {{ source('raw', 'combinations') }}
