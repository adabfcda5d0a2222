{{ config(materialized='by_week') }}

select
    scenario,
    climate_year,
    mtu_start_utc,
    node,
    sum(load_mw * if(load_series is null, 1, factor)) as load_mw
from {{ source('raw', 'loads') }}
inner join {{ batch_of(source('raw', 'mtus')) }} using (scenario)
left join (select * rename (series as load_series) from {{ batch_of(source('raw', 'series')) }})
    using (scenario, climate_year, mtu_start_utc, load_series)
group by all
