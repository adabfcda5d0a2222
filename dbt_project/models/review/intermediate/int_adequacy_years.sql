-- One row per scenario and climate year with an adequacy study (BZR Art. 15(2)).
with chosen as (
    select
        scenario,
        max(setting_value) filter (setting = 'adequacy.sampled_years')::bigint as sampled_year_count,
        max(setting_value) filter (setting = 'market.voll_eur_per_mwh')::double as voll_eur_per_mwh
    from {{ source('raw', 'settings') }}
    group by scenario
)

select scenario, climate_year, annual_factor, sampled_year_count, voll_eur_per_mwh
from {{ ref('int_year_weights') }}
inner join chosen using (scenario)
where sampled_year_count is not null
