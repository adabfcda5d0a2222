select * from {{ source('raw', 'transition_costs') }}
