-- One row per scenario, configuration and area: the figures of BZR Art. 15(4), 15(5) and 15(13).
-- Differences are taken MTU by MTU, because yearly totals at VOLL would swamp them.
{% set parts = ['consumer_surplus', 'producer_surplus', 'congestion_revenue', 'rao_cost', 'availability_cost'] %}

with status_quo as (
    select * exclude (configuration)
    from {{ ref('country_welfare') }}
    where configuration in (
        select configuration from {{ source('raw', 'configurations') }} where is_status_quo
    )
),

changes as (
    select
        scenario,
        configuration,
        area,
        {%- for part in parts %}
        sum((own.{{ part }}_eur - status_quo.{{ part }}_eur) * annual_factor) as {{ part }}_change,
        {%- endfor %}
        sum(own.rao_cost_eur * annual_factor) as rao_cost,
        sum(own.availability_cost_eur * annual_factor) as availability_cost
    from {{ ref('country_welfare') }} as own
    inner join status_quo using (scenario, climate_year, mtu_start_utc, country)
    inner join {{ ref('int_year_weights') }} using (scenario, climate_year)
    inner join {{ ref('int_country_areas') }} using (scenario, country)
    where in_welfare_scope
    group by all
)

select
    *,
    consumer_surplus_change + producer_surplus_change + congestion_revenue_change
        as market_welfare_change,
    market_welfare_change - rao_cost_change - coalesce(availability_cost_change, 0) as welfare_change
from changes
