with ends as (
    select scenario, configuration, element, kind, unnest(list_distinct([from_zone, to_zone])) as zone
    from {{ ref('stg_element_zones') }}
),

thresholds as (
    select scenario, setting_value::double as min_voltage_kv
    from {{ source('raw', 'settings') }}
    where setting = 'network.min_voltage_kv'
)

select
    scenario,
    configuration,
    zone,
    voltage_kv,
    voltage_kv >= min_voltage_kv as is_monitored_voltage,
    count(*) as level_branch_count
from ends
inner join {{ source('raw', 'branches') }} using (scenario, element, kind)
left join thresholds using (scenario)
group by all
