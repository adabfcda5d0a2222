select {{ case_mtu_key() }}, unit, kind, technology, zone, market_mw, on_share, level_mwh
from {{ ref('unit_dispatch') }}
