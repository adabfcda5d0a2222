-- One row per configuration, by falling benefit, through the steps of BZR Art. 13(1) (Annex Ib,
-- Table I). A pending one counts as acceptable. The status quo wins a tie, then the one listed first.
{{ config(materialized='table') }}

with tallies as (
    select
        configuration,
        {%- for verdict in ['better', 'worse', 'not_assessed'] %}
        count(*) filter (verdict = '{{ verdict }}') as {{ verdict }}_count,
        string_agg(criterion, ', ' order by regexp_extract(criterion, '\d+')::integer, criterion)
        filter (verdict = '{{ verdict }}') as {{ verdict }}_criteria,
        {%- endfor %}
    from {{ ref('verdicts') }}
    group by configuration
),

decided as (
    select
        configuration,
        {%- for decision in ['assess_further', 'ambiguous_assignment', 'acceptable', 'unacceptable', 'recommend'] %}
        max(justification) filter (decision = '{{ decision }}') as why_{{ decision }},
        {%- endfor %}
    from {{ source('raw', 'decisions') }}
    group by configuration
),

judged as (
    select
        *,
        -- To the euro, so that the order of a sum cannot decide a tie.
        row_number() over (
            order by round(benefit_eur_per_year) desc, is_status_quo desc, position
        ) as rank,
        case
            when is_status_quo then 'status_quo'
            -- Step 1.
            when why_ambiguous_assignment is not null then 'rejected'
            when benefit_eur_per_year < 0 and why_assess_further is null then 'rejected'
            -- Step 3.
            when why_unacceptable is not null then 'unacceptable'
            when why_acceptable is not null or worse_count + not_assessed_count = 0 then 'acceptable'
            else 'pending'
        end as acceptability,
        acceptability not in ('rejected', 'unacceptable') as is_eligible,
        discount_rate_share * transition_cost_eur < benefit_eur_per_year as is_paid_back
    from {{ ref('benefits') }}
    cross join (select {{ assessment_setting('discount_rate_share') }} as discount_rate_share)
    left join tallies using (configuration)
    left join decided using (configuration)
    left join {{ source('raw', 'transition_costs') }} using (configuration)
),

-- Step 4.
choices as (
    select
        min(rank) as default_rank,
        coalesce(min(rank) filter (why_recommend is not null), default_rank) as chosen_rank
    from judged
    where is_eligible
)

select
    rank,
    configuration,
    is_status_quo,
    benefit_eur_per_year,
    tolerance_eur_per_year,
    transition_cost_eur,
    discount_rate_share,
    is_paid_back,
    case
        when is_paid_back and discount_rate_share = 0 then transition_cost_eur / benefit_eur_per_year
        when is_paid_back then
            abs(ln(1 - discount_rate_share * transition_cost_eur / benefit_eur_per_year))
            / ln(1 + discount_rate_share)
    end as minimum_lifetime_years,
    better_count,
    worse_count,
    not_assessed_count,
    acceptability,
    case
        when is_status_quo then 'The present zones, with which the others are compared.'
        when why_ambiguous_assignment is not null
            then 'Units are not assigned to zones unambiguously: ' || why_ambiguous_assignment
        when acceptability = 'rejected' then 'The monetised benefit is negative.' || if(
            coalesce(why_acceptable, why_unacceptable) is null,
            '',
            ' That rejects it before the decision on its acceptability applies.'
        )
        else concat_ws(
            ' ',
            'Worse on ' || if(worse_count = 1, 'criterion ', 'criteria ') || worse_criteria || '.',
            if(worse_count = 0, 'Worse on no criterion.', null),
            'Not assessed: ' || not_assessed_criteria || '.',
            if(acceptability = 'pending', 'No decision on its acceptability is given.', null),
            'Found acceptable: ' || why_acceptable,
            'Found unacceptable: ' || why_unacceptable,
            if(benefit_eur_per_year < 0, 'Assessed despite its negative benefit: ', null)
            || why_assess_further
        )
    end as justification,
    rank = default_rank as is_default_choice,
    rank = chosen_rank as is_recommended
from judged
cross join choices
