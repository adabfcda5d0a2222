select margins.*, week
from {{ ref('cnec_margins') }} as margins
inner join {{ source('raw', 'mtus') }} using (scenario, climate_year, mtu_start_utc)
