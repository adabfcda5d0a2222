select * from {{ ref('nodal_welfare') }}
