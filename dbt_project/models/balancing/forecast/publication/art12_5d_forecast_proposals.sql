select * from {{ ref('forecast_proposals') }}
