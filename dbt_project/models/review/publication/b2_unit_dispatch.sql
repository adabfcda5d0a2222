select {{ case_mtu_key() }}, unit, kind, technology, zone, market_mw
from {{ ref('unit_dispatch') }}
