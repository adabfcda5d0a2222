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
        winner.configuration,
        runner_up.configuration as next_configuration,
        winner.benefit_eur_per_year - runner_up.benefit_eur_per_year as lead_eur_per_year,
        lead_eur_per_year <= greatest(
            winner.tolerance_eur_per_year,
            winner.solver_gap_eur_per_year + runner_up.solver_gap_eur_per_year,
            winner.negligible_eur_per_year
        ) as is_close
    from best as winner
    inner join ranked as runner_up on runner_up.rank = 2 and not runner_up.is_status_quo
    where winner.is_recommended
)

select
    1 as position,
    'reason' as finding_kind,
    'source of the benefit' as subject,
    if(is_recommended, 'With ' || configuration, 'With the best alternative, ' || configuration)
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
    configuration || ' leads the next alternative, ' || next_configuration || ', by '
    || {{ euros_in_words('lead_eur_per_year') }} || ' a year.',
    false
from lead
where not is_close

union all
select
    3, 'reason', 'rejected',
    'Rejected for a negative benefit: ' || string_agg(configuration, ', ' order by rank) || '.',
    false
from ranked
where acceptability = 'rejected'
having count(*) > 0

union all
select
    4, 'warning', 'acceptability pending',
    'Only economic efficiency is assessed. The other criteria of Article 15 and the authorities'''
    || ' view are still needed for ' || string_agg(configuration, ', ' order by rank) || '.',
    true
from ranked
where acceptability = 'pending'
having count(*) > 0

union all
select
    5, 'warning', 'benefit within tolerance',
    'The benefit of ' || string_agg(configuration, ', ' order by rank)
    || ' is within the solver tolerance, so its sign is not certain. {{ cure }}',
    false
from ranked
where abs(benefit_eur_per_year) <= tolerance_eur_per_year
    and tolerance_eur_per_year > negligible_eur_per_year
having count(*) > 0

union all
select
    6, 'warning', 'lead within tolerance',
    'The lead of ' || configuration || ' over ' || next_configuration || ', '
    || {{ euros_in_words('lead_eur_per_year') }}
    || ' a year, is within the solver tolerance, so their order is not certain. {{ cure }}',
    false
from lead
where is_close
