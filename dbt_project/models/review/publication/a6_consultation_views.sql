select * from {{ source('raw', 'consultation_views') }}
