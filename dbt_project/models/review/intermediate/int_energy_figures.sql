-- One row per scenario, configuration and area: the figures of BZR Art. 15(2), 15(20) and 15(21),
-- and the volumes of 15(13), which share the scope of economic efficiency.
{% set key = 'scenario, configuration, area' %}

with areas as (
    select * from {{ ref('int_country_areas') }}
),

voll as (
    select scenario, setting_value::double as voll_eur_per_mwh
    from {{ source('raw', 'settings') }}
    where setting = 'market.voll_eur_per_mwh'
),

hours as (
    select
        {{ case_mtu_key() }},
        area,
        sum(load_shedding_after_redispatch_mw) filter (in_grid_scope) as unserved_mw,
        sum(upward_mw) filter (in_welfare_scope) as upward_mw,
        sum(downward_mw) filter (in_welfare_scope) as downward_mw,
        sum(served_load_mw) filter (in_welfare_scope) as served_load_mw
    from {{ ref('int_area_results') }}
    inner join areas using (scenario, country)
    group by all
),

volumes as (
    select
        {{ key }},
        sum((unserved_mw > 1e-3)::integer * represented_day_count * annual_factor) as loss_of_load,
        sum(unserved_mw * represented_day_count * annual_factor) as energy_not_served,
        sum(upward_mw * represented_day_count * annual_factor) as upward_redispatch,
        sum(downward_mw * represented_day_count * annual_factor) as downward_redispatch,
        sum(served_load_mw * annual_factor) as served_load_mwh
    from hours
    inner join {{ ref('int_sample_weights') }} using (scenario, climate_year, mtu_start_utc)
    inner join {{ ref('int_year_weights') }} using (scenario, climate_year)
    group by all
),

outputs as (
    select
        {{ key }},
        {{ sum_if_known('co2_t_per_year') }} as co2_emissions,
        {{ sum_if_known('market_co2_t_per_year') }} as market_co2_emissions,
        sum(if(is_renewable, infeed_mwh_per_year, 0)) as renewable_mwh,
        sum(if(is_renewable, market_infeed_mwh_per_year, 0)) as market_renewable_mwh
    from {{ ref('technology_outputs') }}
    inner join areas using (scenario, country)
    where in_grid_scope
    group by scenario, configuration, area
),

-- Where the list matches no technology at all, it may just not know this study's names.
recognised as (
    select scenario, bool_or(is_renewable) as has_renewables
    from {{ ref('technology_outputs') }}
    group by scenario
)

select
    volumes.* exclude (served_load_mwh),
    energy_not_served * voll_eur_per_mwh as energy_not_served_cost,
    100 * upward_redispatch / nullif(served_load_mwh, 0) as redispatch_share,
    co2_emissions,
    market_co2_emissions,
    if(has_renewables, renewable_mwh, null) as renewable_infeed,
    if(has_renewables, market_renewable_mwh, null) as market_renewable_infeed
from volumes
left join outputs using ({{ key }})
left join recognised using (scenario)
left join voll using (scenario)
