-- One row per case with an adequacy study and country: its weighted part of the yearly gain in
-- security of supply (BZR Art. 15(2)(c)(i)).
select
    {{ case_key() }},
    country,
    '2' as criterion,
    {{ sampled_mean('gain_eur') }} as benefit_eur_per_year
from {{ ref('int_adequacy_years') }}
inner join (select distinct scenario, country from {{ source('raw', 'nodes') }}) using (scenario)
cross join {{ source('raw', 'configurations') }}
left join {{ ref('int_adequacy_gains') }} using ({{ case_key() }}, country)
group by {{ case_key() }}, country
