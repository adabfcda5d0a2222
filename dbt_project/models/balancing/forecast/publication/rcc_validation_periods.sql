select * from {{ ref('validation_periods') }}
