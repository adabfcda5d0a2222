select * from {{ ref('country_benefits') }}
