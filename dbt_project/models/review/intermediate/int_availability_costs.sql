-- One row per case, scope and country with a history: the cost of keeping units available, over a
-- year like this climate year (BZR Art. 9(13) to 9(15)). The countries on the energy formula share
-- one historical ratio. A country's cost goes to its scopes by upward energy.
{{ config(materialized='table') }}

with history as (
    select
        scenario,
        country,
        availability_formula,
        sum(historical_cost_eur) over pool / nullif(sum(historical_upward_mwh) over pool, 0)
            as energy_cost_eur_per_mwh,
        historical_cost_eur / nullif(historical_peak_mw, 0) as peak_cost_eur_per_mw
    from {{ source('raw', 'redispatch_history') }}
    window pool as (partition by scenario, availability_formula)
),

energies as (
    select
        {{ case_key() }},
        scope,
        country,
        sum(upward_mw * represented_day_count * 8760 / horizon_hours) as upward_mwh_per_year
    from {{ ref('int_scope_results') }}
    inner join {{ ref('int_year_weights') }} using (scenario, climate_year)
    group by all
),

hours as (
    select {{ case_mtu_key() }}, country, sum(upward_mw) as upward_mw
    from {{ ref('int_scope_results') }}
    group by all
),

peaks as (
    select {{ case_key() }}, country, max(upward_mw) as peak_upward_mw from hours group by all
)

select
    {{ case_key() }},
    scope,
    country,
    availability_formula,
    upward_mwh_per_year,
    peak_upward_mw,
    case availability_formula
        when 'energy' then energy_cost_eur_per_mwh * upward_mwh_per_year
        when 'peak' then peak_cost_eur_per_mw * peak_upward_mw
            * {{ share_of('upward_mwh_per_year', case_key() ~ ', country') }}
    end as availability_cost_eur_per_year
from energies
inner join peaks using ({{ case_key() }}, country)
inner join history using (scenario, country)
