-- One row per optimisation. The nodal run has no configuration.
select *, greatest(objective_eur - bound_eur, 0) / greatest(abs(objective_eur), 1) as gap_share
from {{ source('raw', 'solves') }}
