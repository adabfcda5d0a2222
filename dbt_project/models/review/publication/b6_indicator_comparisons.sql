select * from {{ ref('indicator_comparisons') }}
