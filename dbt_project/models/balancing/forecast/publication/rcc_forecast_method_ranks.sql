select * from {{ ref('forecast_method_ranks') }}
