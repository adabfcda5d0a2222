-- One row per finding about costs, lifetimes, sensitivities and combined configurations.
{{ config(materialized='view') }}

with recommended as (
    select * from {{ ref('ranking') }} where is_recommended and not is_status_quo
)

select
    0 as position,
    'warning' as finding_kind,
    'no generation costs' as subject,
    'No generator has a marginal cost, so prices, welfare and this ranking mean nothing. Give a '
    || 'grid that carries costs, or a fleet (fleet.files or fleet.tables).' as message,
    true as makes_provisional
from {{ source('raw', 'generators') }}
where scenario = 'main'
having bool_and(marginal_cost_eur_per_mwh = 0)

union all
select
    3, if(is_paid_back, 'reason', 'warning'), 'minimum lifetime',
    'The benefit of ' || {{ quoted('configuration') }}
    || if(is_paid_back, ' repays', ' never repays') || ' its transition cost of '
    || {{ euros_in_words('transition_cost_eur') }}
    || if(is_paid_back, format(' in {:.1f} years', minimum_lifetime_years), '')
    || format(', at a discount rate of {:.4g}%.', 100 * discount_rate_share),
    false
from recommended
where is_paid_back is not null

union all
select
    8, 'warning', 'loss in a sensitivity',
    {{ quoted('configuration') }} || ' has a negative benefit in '
    || string_agg({{ quoted('scenario') }}, ', ' order by scenario)
    || '. Sensitivities do not enter the ranking.',
    false
from {{ ref('scenario_benefits') }}
semi join recommended using (configuration)
where scenario <> 'main' and benefit_eur_per_year < 0
group by configuration

union all
select
    9, 'warning', 'combined without a gain',
    'Article 13(1)(a)(iii)(3) combines only alternatives with a positive benefit. These have none: '
    || string_agg(
        {{ quoted('part_configuration') }} || ' in ' || {{ quoted('combinations.configuration') }},
        ', ' order by combinations.configuration, part_configuration
    ) || '.',
    false
from {{ source('raw', 'combinations') }} as combinations
inner join {{ ref('ranking') }} as parts on parts.configuration = part_configuration
where benefit_eur_per_year <= 0
having count(*) > 0
