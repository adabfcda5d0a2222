select * from {{ source('raw', 'liquidity_studies') }}
