select * from {{ ref('nodal_constraints') }}
