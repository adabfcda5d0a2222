-- One row per configuration and zone: means over the main study's hours and climate years.
select
    configuration,
    zone,
    sum(price_eur_per_mwh * annual_factor) / 8760 as mean_price_eur_per_mwh,
    sum(net_position_mw * annual_factor) / 8760 as mean_net_position_mw
from {{ source('raw', 'zone_results') }}
inner join {{ ref('int_year_weights') }} using (scenario, climate_year)
where scenario = 'main'
group by all
