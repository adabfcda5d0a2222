-- One row per case, MTU and element that is congested: physically (BZR Art. 8), in the market
-- (Art. 15(9)(c)), or both. A CNEC congests the market when it has a shadow price. So does a border
-- whose NTC is in full use towards a higher price, and with it each of that border's elements.
{{ config(materialized='by_week') }}

{% set element_key = case_mtu_key() ~ ', element, kind' %}

with binding_cnecs as (
    select {{ case_mtu_key() }}, cne as element, kind, contingency, contingency_kind, is_cross_zonal
    from {{ batch_of(source('raw', 'cnec_results')) }}
    where shadow_price_eur_per_mw > 1e-6
),

border_elements as (
    select
        scenario,
        configuration,
        element,
        kind,
        least(ends.from_zone, ends.to_zone) as from_zone,
        greatest(ends.from_zone, ends.to_zone) as to_zone,
        if(kind = 'link', 'hvdc', 'ntc') as border_kind
    from {{ ref('stg_element_zones') }} as ends
),

binding_borders as (
    select
        {{ element_key }},
        true as is_cross_zonal,
        from_zone || ' - ' || to_zone || ' (' || upper(border_kind) || ')' as congested_border
    from {{ batch_of(ref('border_exchanges')) }}
    inner join border_elements using (scenario, configuration, from_zone, to_zone, border_kind)
    where (price_spread_eur_per_mwh > 1e-6 and exchange_mw > forward_ntc_mw - 1e-3)
        or (price_spread_eur_per_mwh < -1e-6 and -exchange_mw > backward_ntc_mw - 1e-3)
),

binding as (
    select * from binding_cnecs union all by name select * from binding_borders
),

congested as (
    select
        {{ element_key }},
        max(excess_mw) as excess_mw,
        count(is_cross_zonal) > 0 as is_market_congestion,
        bool_or(is_cross_zonal) as is_cross_zonal_congestion,
        max(congested_border) as congested_border,
        list([contingency, contingency_kind]) as binding_outages
    from (
        select * from binding
        union all by name
        select * from {{ batch_of(ref('int_overloads')) }} where kind != 'island'
    )
    group by all
),

-- The loop flow counts in the state that is congested: the worst one of an overloaded element, and
-- otherwise the one that binds (Art. 10(2)). A loop flow that relieves counts as 0.
loop_flows as (
    select
        {{ element_key }},
        arg_max(greatest(loop_flow_mw, 0) / nullif(fmax_mw, 0), (flow_mw, loop_flow_mw))
            as loop_flow_share
    from {{ batch_of(source('raw', 'flow_parts')) }}
    inner join congested using ({{ element_key }})
    where stage = 'market'
        and (excess_mw is not null or list_contains(binding_outages, [contingency, contingency_kind]))
    group by all
)

select
    congested.* exclude (binding_outages),
    not is_market_congestion as is_undetected,
    loop_flow_share
from congested
left join loop_flows using ({{ element_key }})
