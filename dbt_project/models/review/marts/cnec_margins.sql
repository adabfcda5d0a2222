-- One row per case, MTU, CNEC and direction: the flow-based domain (BZR Art. 6).
select * exclude (market_flow_mw, shadow_price_eur_per_mw)
from {{ source('raw', 'cnec_results') }}
