select * from {{ ref('recommendation') }}
