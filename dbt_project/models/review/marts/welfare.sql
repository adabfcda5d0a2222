-- One row per case and MTU: the market's welfare over the whole grid (BZR Art. 7(7)(a) to (d)).
-- Congestion revenue is what consumers pay less what producers receive.
{{ config(materialized='table') }}

select
    {{ case_mtu_key() }},
    sum(areas.utility_eur - areas.generation_cost_eur) as welfare_eur,
    sum(utility_eur) as utility_eur,
    sum(generation_cost_eur) as generation_cost_eur,
    sum(consumer_surplus_eur) as consumer_surplus_eur,
    sum(producer_surplus_eur) as producer_surplus_eur,
    sum(net_payment_eur) as congestion_revenue_eur
from {{ ref('int_area_results') }} as areas
group by all
