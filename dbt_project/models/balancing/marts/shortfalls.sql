-- One row per MTU, zone, product and direction whose demand needs the fall-back (Art. 7(4)).
select
    {{ reserve_mtu_key() }}, version, mtu_minutes, is_coupled,
    demand_mw, procured_mw, imported_mw, exported_mw, shortfall_mw
from {{ ref('procurement') }}
where needs_fall_back
