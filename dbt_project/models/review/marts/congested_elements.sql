-- One row per configuration and element that the market overloads in the main study.
select
    configuration,
    element,
    kind,
    sum(annual_factor) / 8760 as overloaded_time_share,
    max(excess_mw) as max_excess_mw,
    sum(excess_mw * annual_factor) as excess_mwh_per_year
from {{ ref('int_overloads') }}
inner join {{ ref('int_year_weights') }} using (scenario, climate_year)
where scenario = 'main'
group by all
