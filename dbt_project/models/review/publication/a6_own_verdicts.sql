select * from {{ source('raw', 'own_verdicts') }}
