-- One row per case, simulated MTU, scope and country: what redispatch moves there and what that
-- costs (BZR Art. 9(17)). A node without a stored scope belongs to `all`.
{{ config(materialized='by_week') }}

with units as (
    select
        {{ case_mtu_key() }},
        node,
        greatest(after_redispatch_mw - market_mw, 0) as upward_mw,
        greatest(market_mw - after_redispatch_mw, 0) as downward_mw,
        redispatch_cost_eur,
        markup_cost_eur
    from {{ batch_of(source('raw', 'unit_results')) }}
    inner join {{ ref('stg_units') }} using (scenario, unit, kind)
),

nodes as (
    select
        {{ case_mtu_key() }},
        node,
        greatest(demand_response_after_redispatch_mw - demand_response_mw, 0) as upward_mw,
        greatest(demand_response_mw - demand_response_after_redispatch_mw, 0) as downward_mw,
        load_shedding_after_redispatch_mw,
        spill_after_redispatch_mw,
        redispatch_cost_eur
    from {{ batch_of(source('raw', 'node_results')) }}
),

scopes as (
    select *
    from {{ source('raw', 'node_scopes') }}
    semi join {{ batch_of(ref('int_sample_weights')) }} using (scenario, climate_year, week)
),

placed as (
    select * exclude (scope), coalesce(scope, 'all') as scope
    from (select * from units union all by name select * from nodes)
    inner join {{ batch_of(ref('int_sample_weights')) }} using (scenario, climate_year, mtu_start_utc)
    inner join {{ source('raw', 'nodes') }} using (scenario, node)
    left join scopes using ({{ case_key() }}, week, node)
    where is_simulated
)

select
    {{ case_mtu_key() }},
    day,
    represented_day_count,
    scope,
    country,
    -- A scope may have no unit in a country.
    {%- for column in ['upward_mw', 'downward_mw', 'markup_cost_eur'] %}
    coalesce(sum({{ column }}), 0) as {{ column }},
    {%- endfor %}
    sum(load_shedding_after_redispatch_mw) as load_shedding_after_redispatch_mw,
    sum(spill_after_redispatch_mw) as spill_after_redispatch_mw,
    sum(redispatch_cost_eur) as redispatch_cost_eur
from placed
group by all
