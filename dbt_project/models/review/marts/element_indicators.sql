-- One row per scenario, configuration and monitored element, weighted to one year: its violations
-- after the market (BZR Art. 15(1)), its FRM (15(3)) and its hours of high loop flow (15(14)).
-- Those hours count in the N state, the only one that every configuration has for every element.
{{ config(materialized='table') }}

{% set key = 'scenario, configuration, element, kind' %}

with years as (
    select scenario, climate_year, annual_factor from {{ ref('int_year_weights') }}
),

threshold as (
    select {{ assessment_setting('loop_flow_threshold_share') }} as threshold_share
),

monitored as (
    select
        {{ key }},
        sum((loop_flow_mw > threshold_share * fmax_mw + 1e-3)::integer * annual_factor)
            as high_loop_flow_hours
    from {{ source('raw', 'flow_parts') }}
    inner join years using (scenario, climate_year)
    cross join threshold
    where stage = 'market' and contingency is null
    group by all
),

violations as (
    select
        {{ key }},
        sum(annual_factor) filter (contingency is null) as n_violations_per_year,
        sum(annual_factor) filter (contingency is not null) as n_1_violations_per_year
    from {{ source('raw', 'violations') }}
    inner join years using (scenario, climate_year)
    where stage = 'market'
    group by all
),

-- An island out of balance is a violation, but no element above its rating.
excesses as (
    select {{ key }}, sum(excess_mw * annual_factor) as excess_mwh_per_year
    from {{ ref('int_overloads') }}
    inner join years using (scenario, climate_year)
    where kind != 'island'
    group by all
),

margins as (
    select
        scenario,
        configuration,
        cne as element,
        kind,
        sum(frm_mw * annual_factor) / nullif(sum(fmax_mw * annual_factor), 0) as mean_frm_share
    from {{ source('raw', 'cnec_results') }}
    inner join years using (scenario, climate_year)
    group by all
)

select
    {{ key }},
    coalesce(n_violations_per_year, 0) as n_violations_per_year,
    if(
        scenario in (select scenario from {{ source('raw', 'contingencies') }}),
        coalesce(n_1_violations_per_year, 0),
        n_1_violations_per_year
    ) as n_1_violations_per_year,
    coalesce(excess_mwh_per_year, 0) as excess_mwh_per_year,
    mean_frm_share,
    high_loop_flow_hours
from monitored
full join violations using ({{ key }})
left join excesses using ({{ key }})
left join margins using ({{ key }})
