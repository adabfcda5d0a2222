-- One row per run, stage, MTU and unit of explicit demand response (BZR Art. 4(5)(f)).
select results.*, node, activation_price_eur_per_mwh
from {{ source('raw', 'demand_response_results') }} as results
inner join {{ source('raw', 'demand_response') }} using (scenario, unit)
{{ join_is_simulated() }}
where stage <> 'redispatch' or is_simulated
