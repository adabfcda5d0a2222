select * from {{ ref('int_availability_costs') }}
