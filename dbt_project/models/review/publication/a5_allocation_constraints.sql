select * from {{ source('raw', 'allocation_constraints') }}
