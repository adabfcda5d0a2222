select * from {{ source('raw', 'maczt_targets') }}
