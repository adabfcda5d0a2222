-- One row per case, country and sampled year in which it or the status quo sheds load for forced
-- outages: the cost saved over the horizon. The chain's own shedding is in economic efficiency.
with costs as (
    select {{ case_key() }}, country, sampled_year, sum(outage_shedding_mw * voll_eur_per_mwh) as cost_eur
    from {{ source('raw', 'outage_shortfalls') }}
    inner join {{ ref('int_adequacy_years') }} using (scenario, climate_year)
    group by all
),

status_quo as (
    select costs.* replace (compared.configuration as configuration)
    from costs
    inner join {{ source('raw', 'configurations') }} as own using (configuration)
    cross join {{ source('raw', 'configurations') }} as compared
    where own.is_status_quo
)

select
    {{ case_key() }},
    country,
    sampled_year,
    coalesce(status_quo.cost_eur, 0) - coalesce(costs.cost_eur, 0) as gain_eur
from costs
full join status_quo using ({{ case_key() }}, country, sampled_year)
