-- One row per case and country: its weighted part of the yearly gain over the status quo
-- (BZR Art. 15(4)). Only the EU counts (Art. 14(1)(a)), unless the study has no EU country.
-- Differences are taken MTU by MTU, because yearly totals at VOLL would swamp them.
with status_quo as (
    select * exclude (configuration)
    from {{ ref('country_welfare') }}
    where configuration in (
        select configuration from {{ source('raw', 'configurations') }} where is_status_quo
    )
),

changes as (
    select
        {{ case_key() }},
        country,
        weight_share,
        {%- for part in benefit_parts() if part != 'market_welfare' and part not in further_parts().values() %}
        sum((own.{{ part }}_eur - status_quo.{{ part }}_eur) * annual_factor)
            as {{ part }}_change_eur_per_year,
        {%- endfor %}
    from {{ ref('country_welfare') }} as own
    inner join status_quo using (scenario, climate_year, mtu_start_utc, country)
    inner join {{ ref('int_year_weights') }} using (scenario, climate_year)
    group by all
),

further as (
    select
        scenario,
        years.climate_year,
        configuration,
        country,
        {%- for criterion, part in further_parts().items() %}
        sum(benefit_eur_per_year * if(gains.climate_year is null, weight_share, 1))
            filter (criterion = '{{ criterion }}') as {{ part }}_change_eur_per_year,
        {%- endfor %}
    from {{ ref('int_further_benefits') }} as gains
    inner join {{ ref('int_year_weights') }} as years using (scenario)
    where gains.climate_year is null or gains.climate_year = years.climate_year
    group by all
)

select
    *,
    consumer_surplus_change_eur_per_year + producer_surplus_change_eur_per_year
    + congestion_revenue_change_eur_per_year as market_welfare_change_eur_per_year,
    -- Every monetised criterion is a term of this sum (Art. 13(1)(a)(i)).
    market_welfare_change_eur_per_year - rao_cost_change_eur_per_year
    - coalesce(availability_cost_change_eur_per_year, 0)
    + {{ further_benefit() }} as benefit_eur_per_year,
    {{ is_eu('country') }} as is_eu,
    is_eu or not bool_or({{ is_eu('country') }}) over (partition by scenario) as is_counted
from changes
left join further using ({{ case_key() }}, country)
