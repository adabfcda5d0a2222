select *, if(kind = 'island', 'balance', 'thermal') as limit_kind
from {{ ref('violations') }}
