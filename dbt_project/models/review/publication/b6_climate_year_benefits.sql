select * from {{ ref('climate_year_benefits') }}
