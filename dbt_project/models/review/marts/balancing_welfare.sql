-- One row per case and country: the costs of balancing in a year of that climate, and the gain
-- over the status quo (BZR Art. 15(15)(a)). Empty unless the study monetises balancing.
with parts as (
    select
        {{ case_key() }},
        country,
        weight_share,
        {%- for part in ['reservation_cost', 'forgone_trade', 'missing_reserve_cost', 'activation_cost'] %}
        sum({{ part }}_eur * 8760 / horizon_hours) as {{ part }}_eur_per_year,
        {%- endfor %}
        sum(displaced_reserve_mw) / nullif(sum(upward_held_mw + downward_held_mw), 0)
            as displaced_reserve_share
    from {{ source('raw', 'balancing_costs') }}
    inner join {{ ref('int_year_weights') }} using (scenario, climate_year)
    group by all
),

costs as (
    select
        *,
        reservation_cost_eur_per_year + forgone_trade_eur_per_year
        + missing_reserve_cost_eur_per_year + coalesce(activation_cost_eur_per_year, 0)
            as balancing_cost_eur_per_year
    from parts
),

status_quo as (
    select scenario, climate_year, country, balancing_cost_eur_per_year as status_quo_eur_per_year
    from costs
    where configuration in (
        select configuration from {{ source('raw', 'configurations') }} where is_status_quo
    )
)

select costs.*, status_quo_eur_per_year - balancing_cost_eur_per_year as benefit_eur_per_year
from costs
inner join status_quo using (scenario, climate_year, country)
