select * from {{ source('raw', 'region_positions') }}
