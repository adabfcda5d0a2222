-- One row per optimisation. The nodal run has no configuration.
select * from {{ source('raw', 'solves') }}
