-- One row per run, stage, MTU and phase shifter that can be moved (BZR Art. 9(2)(a), 11(5)).
with angles as (
    select {{ case_mtu_key() }}, 'market' as stage, element, kind, shift_deg
    from {{ source('raw', 'element_flows') }}
    union all
    select {{ case_mtu_key() }}, 'redispatch', element, kind, shift_after_redispatch_deg
    from {{ source('raw', 'element_flows') }}
    {{ join_is_simulated() }}
    where is_simulated
    union all
    select scenario, climate_year, null, mtu_start_utc, 'nodal', element, kind, shift_deg
    from {{ source('raw', 'nodal_flows') }}
)

select angles.*, min_shift_deg, max_shift_deg
from angles
inner join {{ source('raw', 'branches') }} using (scenario, element, kind)
where min_shift_deg is not null
