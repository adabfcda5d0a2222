select distinct scenario, configuration, from_zone, to_zone, border_kind, forward_ntc_method, backward_ntc_method
from {{ source('raw', 'border_results') }}
