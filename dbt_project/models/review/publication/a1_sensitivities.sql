with settings as (
    select scenario, setting, setting_value
    from {{ source('raw', 'settings') }}
    where setting <> 'sensitivities'
),

pairs as (
    select scenario, setting
    from (select distinct scenario from settings where scenario <> 'main')
    cross join (select distinct setting from settings)
),

main as (
    select setting, setting_value as main_setting_value from settings where scenario = 'main'
)

select scenario, setting, setting_value, main_setting_value
from pairs
left join settings using (scenario, setting)
left join main using (setting)
where setting_value is distinct from main_setting_value
