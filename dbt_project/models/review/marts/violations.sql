-- One row per case, MTU, element and contingency that the market overloads (BZR Art. 8).
select * exclude (stage)
from {{ source('raw', 'violations') }}
where stage = 'market'
