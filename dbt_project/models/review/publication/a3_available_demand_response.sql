select
    {{ case_key() }},
    zone,
    sum(available_mw) / count(distinct mtu_start_utc) as mean_available_mw,
    sum(if(is_fixed_in_redispatch, available_mw, 0)) / count(distinct mtu_start_utc)
        as mean_not_redispatchable_mw,
    sum(greatest(max_response_mw - available_mw, 0)) / count(distinct mtu_start_utc)
        as mean_unavailable_mw
from {{ source('raw', 'demand_response_results') }}
inner join {{ source('raw', 'demand_response') }} using (scenario, unit)
inner join {{ ref('stg_node_areas') }} using (scenario, configuration, node)
where stage = 'market'
group by all
