-- One row per run, stage, MTU, area and direction: FCR, FRR and RR together (BZR Art. 4(3)).
select * exclude (is_simulated), reserve_mw - held_mw as missing_reserve_mw
from {{ source('raw', 'reserve_results') }}
{{ join_is_simulated() }}
where stage <> 'redispatch' or is_simulated
