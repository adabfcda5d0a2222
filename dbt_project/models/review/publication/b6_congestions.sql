select * from {{ ref('congestions') }}
