-- One row per scenario, climate year, MTU and limit that binds in the nodal run (BZR Art. 11).
select * from {{ source('raw', 'nodal_constraints') }}
