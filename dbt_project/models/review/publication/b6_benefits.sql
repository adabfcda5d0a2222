select * from {{ ref('benefits') }}
