select * from {{ source('raw', 'forecast_notes') }}
