select * from {{ ref('allocation_errors') }}
