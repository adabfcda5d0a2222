select * from {{ source('raw', 'unit_owners') }}
