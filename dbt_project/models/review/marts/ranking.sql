-- One row per configuration, by falling benefit (BZR Art. 13(1), Annex Ib, Table I).
-- A negative benefit is rejected. Any other alternative is pending until the other criteria are
-- assessed, and counts as acceptable. The status quo wins a tie, then the one listed first.
{{ config(materialized='table') }}

with ranked as (
    select
        *,
        -- To the euro, so that the order of a sum cannot decide a tie.
        row_number() over (
            order by round(benefit_eur_per_year) desc, is_status_quo desc, position
        ) as rank
    from {{ ref('benefits') }}
)

select
    rank,
    configuration,
    is_status_quo,
    benefit_eur_per_year,
    tolerance_eur_per_year,
    -- Transition costs come from an outside study (Art. 15(11)), which is not among the inputs.
    null::double as transition_cost_eur,
    null::double as minimum_lifetime_years,
    case
        when is_status_quo then 'status_quo'
        when benefit_eur_per_year < 0 then 'rejected'
        when benefit_eur_per_year >= 0 then 'pending'
    end as acceptability,
    rank = 1 as is_recommended
from ranked
