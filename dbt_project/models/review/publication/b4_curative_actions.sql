select * from {{ ref('curative_actions') }}
