select * from {{ ref('ranking') }}
