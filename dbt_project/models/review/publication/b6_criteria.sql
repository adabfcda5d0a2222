select * from {{ ref('criteria') }}
