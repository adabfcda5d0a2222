select * from {{ ref('int_year_weights') }}
