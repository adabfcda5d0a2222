select * from {{ ref('verdicts') }}
