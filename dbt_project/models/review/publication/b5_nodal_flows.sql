select * from {{ source('raw', 'nodal_flows') }}
