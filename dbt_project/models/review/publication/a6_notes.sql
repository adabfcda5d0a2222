select * from {{ ref('notes') }}
