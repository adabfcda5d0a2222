select * from {{ ref('markups') }}
