select * from {{ ref('scenario_benefits') }}
