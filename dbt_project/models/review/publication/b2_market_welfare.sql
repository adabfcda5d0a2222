select * from {{ ref('welfare') }}
