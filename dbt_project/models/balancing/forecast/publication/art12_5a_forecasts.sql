select * from {{ ref('forecasts') }}
