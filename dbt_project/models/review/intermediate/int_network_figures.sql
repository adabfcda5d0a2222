-- One row per scenario, configuration and area: the figures of BZR Art. 15(1), 15(3), 15(14) and
-- 15(19). An element counts once in each area that holds one of its ends.
{% set key = 'scenario, configuration, area' %}

with areas as (
    select scenario, country, area from {{ ref('int_country_areas') }} where in_grid_scope
),

-- An island is named for its first node.
ends as (
    select scenario, element, kind, unnest([from_node, to_node]) as node
    from {{ ref('stg_elements') }}
    union all
    select scenario, node, 'island', node from {{ source('raw', 'nodes') }}
),

element_areas as (
    select distinct scenario, element, kind, area
    from ends
    inner join {{ source('raw', 'nodes') }} using (scenario, node)
    inner join areas using (scenario, country)
),

elements as (
    select
        {{ key }},
        sum(n_violations_per_year) as n_violations,
        sum(n_1_violations_per_year) as n_1_violations,
        sum(excess_mwh_per_year) as congestion_index,
        100 * avg(mean_frm_share) as mean_frm,
        sum(high_loop_flow_hours) as loop_flow_occurrences
    from {{ ref('element_indicators') }}
    inner join element_areas using (scenario, element, kind)
    group by all
),

-- A border that binds is one market congestion, however many elements it has.
hours as (
    select
        {{ case_mtu_key() }},
        area,
        count(*) filter (is_undetected) as undetected_count,
        count(excess_mw) as overloaded_count,
        count(distinct congested_border) as border_count,
        count(*) filter (is_market_congestion and congested_border is null) as cne_count,
        count(*) filter (is_cross_zonal_congestion and congested_border is null) as tie_count,
        count(loop_flow_share) as decomposed_count,
        sum(loop_flow_share) as loop_flow_share
    from {{ ref('congestions') }}
    inner join element_areas using (scenario, element, kind)
    group by all
),

congested as (
    select
        {{ key }},
        sum(annual_factor) filter (undetected_count > 0) as undetected_hours,
        sum(annual_factor) filter (overloaded_count > 0) as overloaded_hours,
        sum(undetected_count * annual_factor) as undetected_count,
        sum((border_count + cne_count) * annual_factor) as market_count,
        sum((border_count + tie_count) * annual_factor) as cross_zonal_count,
        sum(loop_flow_share * annual_factor) / nullif(sum(decomposed_count * annual_factor), 0)
            as loop_flow_share
    from hours
    inner join {{ ref('int_year_weights') }} using (scenario, climate_year)
    group by all
)

select
    elements.*,
    n_violations + coalesce(n_1_violations, 0) as violations,
    100 * loop_flow_share as loop_flow_share,
    100 * coalesce(undetected_hours, 0) / 8760 as undetected_congestion_share,
    coalesce(undetected_count, 0) as undetected_congestions,
    100 * coalesce(overloaded_hours, 0) / 8760 as physical_congestion_share,
    coalesce(market_count, 0) as market_congestions,
    100 * cross_zonal_count / nullif(market_count, 0) as cross_zonal_congestion_share
from elements
left join congested using ({{ key }})
