select * from {{ source('raw', 'contingencies') }}
