-- One row per case, MTU, CNEC and direction: the market's use of it (BZR Art. 7(7)(m)).
select
    {{ case_mtu_key() }},
    region,
    cne,
    kind,
    contingency,
    contingency_kind,
    direction,
    ram_mw,
    market_flow_mw,
    shadow_price_eur_per_mw
from {{ source('raw', 'cnec_results') }}
