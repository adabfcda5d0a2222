-- One row per scenario with an adequacy study and configuration: the gain in security of supply
-- that its benefit includes. The interval is that of the difference within each sampled year.
{{ config(materialized='table') }}

with samples as (
    select {{ case_key() }}, sampled_year, sum(gain_eur) as gain_eur
    from {{ ref('int_adequacy_gains') }}
    inner join {{ ref('int_country_areas') }} using (scenario, country)
    where area = '' and in_welfare_scope
    group by all
),

years as (
    select
        {{ case_key() }},
        {{ sampled_mean('gain_eur') }} as gain,
        {{ sampled_variance('gain_eur') }} as gain_variance
    from {{ ref('int_adequacy_years') }}
    cross join {{ source('raw', 'configurations') }}
    left join samples using ({{ case_key() }})
    group by {{ case_key() }}
)

select
    scenario,
    configuration,
    sum(gain) as supply_security_change_eur_per_year,
    {{ confidence_margin('gain_variance') }} as supply_security_margin_eur_per_year
from years
group by scenario, configuration
