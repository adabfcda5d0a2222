select *
from {{ source('raw', 'generators') }}
left join {{ source('raw', 'commitments') }} using (scenario, unit)
