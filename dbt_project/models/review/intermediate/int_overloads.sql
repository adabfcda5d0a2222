-- One row per case, MTU and element that the market overloads, with its worst excess over all
-- contingencies (BZR Art. 15(1)).
select {{ case_mtu_key() }}, element, kind, max(excess_mw) as excess_mw
from {{ source('raw', 'violations') }}
where stage = 'market'
group by all
