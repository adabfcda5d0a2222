-- One row per case, country and criterion that a study chooses to monetise, 2 or 15a: the climate
-- year's weighted part of the yearly gain over the status quo. A criterion that is off has no row.
-- A row without a climate year holds for all, and is spread by their weights.
select * from {{ ref('int_adequacy_benefits') }}
union all by name
select
    {{ case_key() }},
    country,
    '15a' as criterion,
    benefit_eur_per_year * weight_share as benefit_eur_per_year
from {{ ref('balancing_welfare') }}
