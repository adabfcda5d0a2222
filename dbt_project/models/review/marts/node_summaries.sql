-- One row per node: its mean nodal price over the main study's hours and climate years.
select
    node,
    sum(price_eur_per_mwh * annual_factor * represented_week_count) / 8760
        as mean_price_eur_per_mwh
from {{ ref('nodal_prices') }}
inner join {{ ref('int_year_weights') }} using (scenario, climate_year)
inner join {{ ref('int_sample_weights') }} using (scenario, climate_year, mtu_start_utc)
where scenario = 'main'
group by node
