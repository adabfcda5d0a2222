select * from {{ ref('redispatch_costs') }}
