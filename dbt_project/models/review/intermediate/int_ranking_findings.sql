-- One row per finding about the ranking: its reasons, and where it is too close to call.
{{ config(materialized='view') }}

{% set cure = "Lower market.max_gap and run again, then try a second market.seed." %}

with ranked as (
    select benefits.*, rank, acceptability, is_recommended
    from {{ ref('benefits') }} as benefits
    inner join {{ ref('ranking') }} using (configuration)
),

-- The alternative that the reader most wants explained, even where it loses.
best as (
    select * from ranked where not is_status_quo order by rank limit 1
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
    inner join ranked as runner_up on runner_up.rank = 2 and not runner_up.is_status_quo
    where winner.is_recommended
),

whole_grid as (
    select
        *,
        benefit_eur_per_year + third_country_benefit_eur_per_year as whole_grid_eur_per_year
    from ranked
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
    winner_name || ' leads the next alternative, ' || runner_up_name || ', by '
    || {{ euros_in_words('lead_eur_per_year') }} || ' a year.',
    false
from lead
where not is_close

union all
select
    3, 'reason', 'rejected',
    'Rejected for a negative benefit: ' || {{ configurations_by('rank') }} || '.',
    false
from ranked
where acceptability = 'rejected'
having count(*) > 0

union all
select
    4, 'warning', 'acceptability pending',
    'Only economic efficiency is assessed. The other criteria of Article 15 and the authorities'''
    || ' view are still needed for ' || {{ configurations_by('rank') }} || '.',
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
    > max(whole_grid_eur_per_year + negligible_eur_per_year) filter (is_recommended)
