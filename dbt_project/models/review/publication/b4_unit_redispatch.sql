select {{ case_mtu_key() }}, unit, kind, technology, zone, after_redispatch_mw, dispatch_change_mw
from {{ ref('unit_dispatch') }}
