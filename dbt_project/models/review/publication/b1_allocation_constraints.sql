select * from {{ source('raw', 'constraint_results') }}
