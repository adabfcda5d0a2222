select * from {{ source('raw', 'redispatch_history') }}
