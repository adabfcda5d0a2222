select * from {{ source('raw', 'flow_parts') }}
