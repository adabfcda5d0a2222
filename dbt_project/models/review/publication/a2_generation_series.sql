select scenario, climate_year, mtu_start_utc, unit, technology, node, max_output_mw * factor as available_mw
from {{ source('raw', 'generators') }}
inner join (select * rename (series as max_output_series) from {{ source('raw', 'series') }})
    using (scenario, max_output_series)
