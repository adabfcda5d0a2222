with scopes as (
    -- A zone that spans several scopes has none of its own.
    select {{ case_key() }}, week, zone, if(count(distinct scope) = 1, min(scope), null) as scope
    from {{ ref('b4_scopes') }}
    group by all
)

select {{ case_mtu_key() }}, scope, zone, net_position_after_redispatch_mw, load_shedding_after_redispatch_mw
from {{ ref('zone_results') }}
{{ join_is_simulated() }}
inner join {{ source('raw', 'mtus') }} using (scenario, climate_year, mtu_start_utc)
left join scopes using ({{ case_key() }}, week, zone)
where is_simulated
