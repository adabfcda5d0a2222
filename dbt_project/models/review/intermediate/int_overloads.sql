-- One row per case, MTU and element that the market overloads, with its worst excess over all
-- contingencies (BZR Art. 15(1)).
{{ config(materialized='by_week') }}

select {{ case_mtu_key() }}, element, kind, max(excess_mw) as excess_mw
from {{ batch_of(source('raw', 'violations')) }}
where stage = 'market'
group by all
