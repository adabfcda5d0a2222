-- One row per case, MTU and country: its welfare and its part of the redispatch cost
-- (BZR Art. 15(4)(a)(iv)). An MTU that is not simulated has its representative's redispatch cost.
{{ config(materialized='by_case') }}

with countries as (
    select
        {{ case_mtu_key() }},
        country,
        sum(consumer_surplus_eur) as consumer_surplus_eur,
        sum(producer_surplus_eur) as producer_surplus_eur,
        sum(net_payment_eur) as net_payment_eur,
        sum(redispatch_cost_eur) as incurred_eur
    from {{ batch_of(ref('int_area_results')) }}
    group by all
),

shared as (
    select
        {{ case_mtu_key() }},
        country,
        consumer_surplus_eur,
        producer_surplus_eur,
        congestion_share * sum(net_payment_eur) over whole_grid as congestion_revenue_eur,
        redispatch_share * sum(incurred_eur) over whole_grid as rao_cost_eur
    from countries
    left join {{ source('raw', 'mtus') }} using (scenario, climate_year, mtu_start_utc)
    left join {{ batch_of(ref('int_congestion_keys')) }} using ({{ case_mtu_key() }}, country)
    left join {{ batch_of(ref('int_redispatch_keys')) }} using ({{ case_key() }}, day, country)
    window whole_grid as (partition by {{ case_mtu_key() }})
),

simulated as (
    select {{ case_key() }}, mtu_start_utc as representative_mtu_utc, country, rao_cost_eur
    from shared
),

availability as (
    select
        {{ case_key() }},
        country,
        sum(availability_cost_eur_per_year) / 8760 as availability_cost_eur
    from {{ ref('int_availability_costs') }}
    group by all
)

select
    shared.* replace (simulated.rao_cost_eur as rao_cost_eur),
    availability_cost_eur,
    consumer_surplus_eur + producer_surplus_eur + congestion_revenue_eur as welfare_eur
from shared
inner join {{ ref('int_sample_weights') }} using (scenario, climate_year, mtu_start_utc)
left join simulated using ({{ case_key() }}, representative_mtu_utc, country)
left join availability using ({{ case_key() }}, country)
