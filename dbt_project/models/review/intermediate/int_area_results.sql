-- One row per case, MTU and area, which is the part of a zone that lies in one country.
-- Consumers pay the zone's price for the load served. Producers earn it on what they deliver: a
-- store's trade is theirs, and so is spilled output, which earns nothing and costs its penalty.
-- Demand response counts in redispatch: more of it is upward, as less withdrawal (BZR Art. 9(17)).
{{ config(materialized='by_week') }}

with units as (
    select
        {{ case_mtu_key() }},
        zone,
        country,
        sum(market_mw) as delivered_mw,
        sum(available_mw) filter (kind = 'generator') as available_mw,
        sum(capacity_mw) filter (kind = 'generator') as capacity_mw,
        sum(generation_cost_eur) as generation_cost_eur,
        sum(greatest(after_redispatch_mw - market_mw, 0)) as upward_mw,
        sum(greatest(market_mw - after_redispatch_mw, 0)) as downward_mw,
        sum(redispatch_cost_eur) as redispatch_cost_eur,
        sum(markup_cost_eur) as markup_cost_eur
    from {{ batch_of(source('raw', 'unit_results')) }}
    inner join {{ ref('stg_units') }} using (scenario, unit, kind)
    inner join {{ ref('stg_node_areas') }} using (scenario, configuration, node)
    group by all
),

nodes as (
    select
        {{ case_mtu_key() }},
        zone,
        country,
        -sum(spill_mw) as delivered_mw,
        sum(load_mw) as load_mw,
        sum({{ served_load() }}) as served_load_mw,
        sum(demand_response_mw) as demand_response_mw,
        sum(elastic_response_mw) as elastic_response_mw,
        sum(greatest(demand_response_after_redispatch_mw - demand_response_mw, 0)) as upward_mw,
        sum(greatest(demand_response_mw - demand_response_after_redispatch_mw, 0)) as downward_mw,
        sum(load_shedding_mw) as load_shedding_mw,
        sum(load_shedding_after_redispatch_mw) as load_shedding_after_redispatch_mw,
        sum(spill_mw) as spill_mw,
        sum(spill_after_redispatch_mw) as spill_after_redispatch_mw,
        sum(utility_eur) as utility_eur,
        sum(spill_cost_eur) as generation_cost_eur,
        sum(redispatch_cost_eur) as redispatch_cost_eur
    from {{ batch_of(source('raw', 'node_results')) }}
    inner join {{ ref('stg_node_areas') }} using (scenario, configuration, node)
    group by all
),

areas as (
    select
        {{ case_mtu_key() }},
        zone,
        country,
        -- An area may have no unit. The publication gate makes sure that no result is missing.
        {%- for column in ['available_mw', 'capacity_mw', 'upward_mw', 'downward_mw', 'markup_cost_eur'] %}
        coalesce(sum({{ column }}), 0) as {{ column }},
        {%- endfor %}
        sum(delivered_mw) as delivered_mw,
        sum(load_mw) as load_mw,
        sum(served_load_mw) as served_load_mw,
        sum(demand_response_mw) as demand_response_mw,
        sum(elastic_response_mw) as elastic_response_mw,
        sum(load_shedding_mw) as load_shedding_mw,
        sum(load_shedding_after_redispatch_mw) as load_shedding_after_redispatch_mw,
        sum(spill_mw) as spill_mw,
        sum(spill_after_redispatch_mw) as spill_after_redispatch_mw,
        sum(utility_eur) as utility_eur,
        sum(generation_cost_eur) as generation_cost_eur,
        sum(redispatch_cost_eur) as redispatch_cost_eur
    from (select * from units union all by name select * from nodes)
    group by all
)

select
    areas.*,
    utility_eur - price_eur_per_mwh * served_load_mw as consumer_surplus_eur,
    price_eur_per_mwh * delivered_mw - generation_cost_eur as producer_surplus_eur,
    price_eur_per_mwh * (served_load_mw - delivered_mw) as net_payment_eur
from areas
left join {{ batch_of(source('raw', 'zone_results')) }} using ({{ case_mtu_key() }}, zone)
