select * from {{ ref('nodal_prices') }}
