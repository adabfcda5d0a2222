select * from {{ ref('findings') }}
