select * from {{ ref('forecast_metrics') }}
