select * from {{ source('raw', 'shift_keys') }}
