-- One row per configuration and country: its gain over the status quo in the main study
-- (BZR Art. 15(4)). Only the EU counts (Art. 14(1)(a)), unless the study has no EU country.
-- Differences are taken MTU by MTU, because yearly totals at VOLL would swamp them.
{{ config(materialized='table') }}

{% set parts = ['consumer_surplus', 'producer_surplus', 'congestion_revenue', 'rao_cost', 'availability_cost'] %}

with main_study as (
    select * from {{ ref('country_welfare') }} where scenario = 'main'
),

status_quo as (
    select * exclude (configuration)
    from main_study
    where configuration in (
        select configuration from {{ source('raw', 'configurations') }} where is_status_quo
    )
),

changes as (
    select
        configuration,
        country,
        {%- for part in parts %}
        sum((main_study.{{ part }}_eur - status_quo.{{ part }}_eur) * annual_factor)
            as {{ part }}_change_eur_per_year,
        {%- endfor %}
    from main_study
    inner join status_quo using (scenario, climate_year, mtu_start_utc, country)
    inner join {{ ref('int_year_weights') }} using (scenario, climate_year)
    group by all
)

select
    *,
    consumer_surplus_change_eur_per_year + producer_surplus_change_eur_per_year
    + congestion_revenue_change_eur_per_year as market_welfare_change_eur_per_year,
    market_welfare_change_eur_per_year - rao_cost_change_eur_per_year
    - coalesce(availability_cost_change_eur_per_year, 0) as benefit_eur_per_year,
    {{ is_eu('country') }} as is_eu,
    is_eu or not bool_or({{ is_eu('country') }}) over () as is_counted
from changes
