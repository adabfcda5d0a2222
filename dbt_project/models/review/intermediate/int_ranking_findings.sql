-- One row per finding about the ranking: its reasons, and where it is too close to call.
{{ config(materialized='view') }}

{% set cure = "Lower market.max_gap and run again, then try a second market.seed." %}

with ranked as (
    select
        benefits.*,
        rank,
        acceptability,
        acceptability not in ('rejected', 'unacceptable') as is_eligible,
        is_default_choice,
        is_recommended
    from {{ ref('benefits') }} as benefits
    inner join {{ ref('ranking') }} using (configuration)
),

-- The alternative that the reader most wants explained, even where it loses.
best as (
    select * from ranked where not is_status_quo order by is_recommended desc, rank limit 1
),

lead as (
    select
        {{ quoted('winner.configuration') }} as winner_name,
        {{ quoted('runner_up.configuration') }} as runner_up_name,
        winner.benefit_eur_per_year - runner_up.benefit_eur_per_year as lead_eur_per_year,
        lead_eur_per_year <= greatest(
            winner.tolerance_eur_per_year,
            winner.solver_gap_eur_per_year + runner_up.solver_gap_eur_per_year,
            winner.negligible_eur_per_year
        ) as is_close
    from best as winner
    cross join (
        select * from ranked where is_eligible and not is_default_choice order by rank limit 1
    ) as runner_up
    where winner.is_default_choice and not runner_up.is_status_quo
),

whole_grid as (
    select
        *,
        benefit_eur_per_year + third_country_benefit_eur_per_year as whole_grid_eur_per_year
    from ranked
    where is_eligible
)

select
    1 as position,
    'reason' as finding_kind,
    'source of the benefit' as subject,
    if(is_recommended, 'With ', 'With the best alternative, ') || {{ quoted('configuration') }}
    || ', market welfare '
    {%- for part, after in [('market_welfare', ' and the cost of redispatch '), ('rao_cost', '.')] %}
    || case
        when abs({{ part }}_change_eur_per_year) <= negligible_eur_per_year then 'does not change'
        else if({{ part }}_change_eur_per_year > 0, 'rises by ', 'falls by ')
            || {{ euros_in_words(part ~ '_change_eur_per_year') }} || ' a year'
    end || '{{ after }}'
    {%- endfor %} as message,
    false as makes_provisional
from best

union all
select
    2, 'reason', 'lead',
    winner_name || ' leads the next acceptable alternative, ' || runner_up_name || ', by '
    || {{ euros_in_words('lead_eur_per_year') }} || ' a year.',
    false
from lead
where not is_close

union all
select
    3, 'reason', 'rejected',
    ground || {{ configurations_by('rank') }} || '.',
    false
from (
    select
        *,
        case
            when acceptability = 'unacceptable' then 'Found unacceptable: '
            when benefit_eur_per_year < 0 then 'Rejected for a negative benefit: '
            else 'Rejected for an ambiguous assignment of units: '
        end as ground
    from ranked
    where not is_eligible
)
group by ground

union all
select
    4, 'warning', 'acceptability pending',
    'Acceptability is still open for ' || {{ configurations_by('rank') }}
    || ': a criterion is worse than in the status quo, or is not assessed. Supply what the verdicts'
    || ' ask for, or the decision reached with the authorities (assessment.decisions).',
    true
from ranked
where acceptability = 'pending'
having count(*) > 0

union all
select
    5, 'warning', 'benefit within tolerance',
    'The benefit of ' || {{ configurations_by('rank') }}
    || ' is within the solver tolerance, so its sign is not certain. {{ cure }}',
    false
from ranked
where abs(benefit_eur_per_year) <= tolerance_eur_per_year
    and tolerance_eur_per_year > negligible_eur_per_year
having count(*) > 0

union all
select
    6, 'warning', 'lead within tolerance',
    'The lead of ' || winner_name || ' over ' || runner_up_name || ', '
    || {{ euros_in_words('lead_eur_per_year') }}
    || ' a year, is within the solver tolerance, so their order is not certain. {{ cure }}',
    false
from lead
where is_close

union all
select
    7, 'warning', 'third countries change the result',
    'With the countries outside the EU counted too, '
    || {{ quoted('arg_max(configuration, whole_grid_eur_per_year)') }}
    || ' would come first. The EU''s part depends on how congestion revenue and redispatch cost'
    || ' are shared between countries.',
    false
from whole_grid
having max(whole_grid_eur_per_year)
    > max(whole_grid_eur_per_year + negligible_eur_per_year) filter (is_default_choice)
