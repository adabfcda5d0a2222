-- One row per scenario, configuration and zone: HHI, RSI and PSI over the year (BZR Art. 15(7)(a)).
-- They are null for a zone in whose countries no owner is given.
{{ config(materialized='table') }}

with known_zones as (
    select distinct scenario, configuration, zone
    from {{ ref('stg_node_areas') }}
    semi join (select * from {{ ref('int_holdings') }} where owner is not null and capacity_mw > 0)
        using (scenario, country)
),

years as (
    select
        scenario,
        configuration,
        zone,
        {{ mean_of_known('hhi_points', 'annual_factor') }} as hhi_points,
        {{ mean_of_known('rsi_ratio', 'annual_factor') }} as rsi_ratio,
        -- Nobody is pivotal in an hour without load.
        sum(if(rsi_ratio < 1 - 1e-9, annual_factor, 0)) / sum(annual_factor) as pivotal_time_share
    from {{ ref('int_hourly_hhi') }}
    semi join known_zones using (scenario, configuration, zone)
    left join {{ ref('int_hourly_rsi') }} using ({{ case_mtu_key() }}, zone)
    inner join {{ ref('int_year_weights') }} using (scenario, climate_year)
    group by all
)

select *
from (select distinct scenario, configuration, zone from {{ ref('stg_node_areas') }})
left join years using (scenario, configuration, zone)
