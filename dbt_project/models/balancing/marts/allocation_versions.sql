-- One row per delivery day and version. The other marts show the version in force (Art. 9(1)).
select
    *,
    version = max(version) over (partition by delivery_day) as is_in_force
from {{ source('raw', 'allocation_runs') }}
