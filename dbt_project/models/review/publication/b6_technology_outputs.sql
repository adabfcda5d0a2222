select * from {{ ref('technology_outputs') }}
