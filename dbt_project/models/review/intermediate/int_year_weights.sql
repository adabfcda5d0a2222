-- One row per scenario and climate year. A sum over MTUs times `annual_factor`, added up over the
-- climate years, is a figure per year of 8,760 hours (BZR Art. 13(2)(b)).
with horizons as (
    select scenario, climate_year, count(*) as horizon_hours
    from {{ source('raw', 'mtus') }}
    group by scenario, climate_year
),

shares as (
    select scenario, climate_year, weight / sum(weight) over (partition by scenario) as weight_share
    from {{ source('raw', 'climate_years') }}
)

select
    scenario,
    climate_year,
    horizon_hours,
    weight_share,
    weight_share * 8760 / horizon_hours as annual_factor
from shares
left join horizons using (scenario, climate_year)
