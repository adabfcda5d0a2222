select * from {{ ref('country_welfare') }}
