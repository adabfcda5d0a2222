select * from {{ ref('redispatch_volumes') }}
