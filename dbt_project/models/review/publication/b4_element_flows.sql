select * from {{ source('raw', 'element_flows') }}
