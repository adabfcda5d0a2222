-- One row per configuration: its monetised benefit over the status quo (BZR Art. 13(1)(a)).
-- A benefit under a millionth of the status quo's system cost is zero. Its tolerance is the sum
-- of the proven gaps of the market and redispatch solves of both configurations.
{{ config(materialized='table') }}

with changes as (
    select
        configuration,
        {%- for part in benefit_parts() %}
        sum({{ part }}_change_eur_per_year) filter (is_counted) as {{ part }}_change_eur_per_year,
        {%- endfor %}
        sum(benefit_eur_per_year) filter (is_counted) as gain_eur_per_year,
        sum(benefit_eur_per_year) filter (not is_counted) as third_country_benefit_eur_per_year
    from {{ ref('country_benefits') }}
    group by configuration
),

solved as (
    select
        configuration,
        sum(
            greatest(objective_eur - bound_eur, 0) * annual_factor
            * if(step = 'redispatch', coalesce(represented_day_count, 1), 1)
        ) as solver_gap_eur_per_year,
        sum(objective_eur * annual_factor) filter (step = 'market') as market_cost_eur_per_year
    from {{ source('raw', 'solves') }}
    inner join {{ ref('int_year_weights') }} using (scenario, climate_year)
    left join (
        select scenario, climate_year, mtu_start_utc as period_start_utc, represented_day_count
        from {{ ref('int_sample_weights') }}
    ) using (scenario, climate_year, period_start_utc)
    where scenario = 'main' and step in ('market', 'redispatch')
    group by configuration
),

status_quo as (
    select
        solver_gap_eur_per_year as status_quo_gap_eur_per_year,
        abs(market_cost_eur_per_year + rao_cost_eur_per_year) / 1e6 as negligible_eur_per_year
    from {{ source('raw', 'configurations') }}
    left join solved using (configuration)
    left join {{ ref('configuration_summaries') }} using (configuration)
    where is_status_quo
)

select
    configuration,
    is_status_quo,
    position,
    {%- for part in benefit_parts() %}
    {{ part }}_change_eur_per_year,
    {%- endfor %}
    if(abs(gain_eur_per_year) < negligible_eur_per_year, 0, gain_eur_per_year)
        as benefit_eur_per_year,
    third_country_benefit_eur_per_year,
    if(is_status_quo, 0, solver_gap_eur_per_year + status_quo_gap_eur_per_year)
        as tolerance_eur_per_year,
    solver_gap_eur_per_year,
    negligible_eur_per_year
from {{ source('raw', 'configurations') }}
left join changes using (configuration)
left join solved using (configuration)
cross join status_quo
