select * from {{ ref('backtests') }}
