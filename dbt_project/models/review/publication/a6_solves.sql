select * from {{ ref('solves') }}
