-- One row per scenario, climate year, MTU and node (BZR Art. 11).
select scenario, climate_year, mtu_start_utc, node, price_eur_per_mwh
from {{ source('raw', 'nodal_node_results') }}
