select scenario, climate_year, mtu_start_utc, unit, kind, technology, node, output_mw, on_share, level_mwh
from {{ source('raw', 'nodal_unit_results') }}
inner join {{ ref('stg_units') }} using (scenario, unit, kind)
