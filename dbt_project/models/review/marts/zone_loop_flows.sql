-- One row per case, stage, MTU, element, contingency and zone: the flow that trade inside that zone
-- causes. It is an internal flow where both ends lie in the zone, else a loop flow (BZR Art. 10).
with zones as (
    select {{ case_key() }}, week, position, hub as zone
    from {{ source('raw', 'hubs') }}
    where hub_kind = 'zone'
)

select
    {{ case_key() }},
    stage,
    mtu_start_utc,
    element,
    kind,
    contingency,
    contingency_kind,
    zone,
    direction,
    zone = from_zone and zone = to_zone as is_internal,
    zone_flows_mw[position]::double as zone_flow_mw
from {{ source('raw', 'flow_parts') }}
inner join {{ source('raw', 'mtus') }} using (scenario, climate_year, mtu_start_utc)
inner join {{ ref('stg_element_zones') }} using (scenario, configuration, element, kind)
inner join zones using ({{ case_key() }}, week)
{{ join_is_simulated() }}
where stage = 'market' or is_simulated
