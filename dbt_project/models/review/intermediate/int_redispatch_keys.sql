-- One row per case, day and country, with its share of the day's redispatch cost. The cost goes to
-- the countries whose elements the market overloaded, by excess energy, half to each end of an
-- element. On a day with no overloaded element it goes by load. Where the plants stand plays no
-- part, so no country is credited with the fuel that its plants save.
{{ config(materialized='by_case') }}

with days as (
    select scenario, climate_year, mtu_start_utc, day from {{ source('raw', 'mtus') }}
),

loads as (
    select {{ case_key() }}, day, country, sum(greatest(load_mw, 0)) as load_mwh
    from {{ batch_of(ref('int_area_results')) }}
    inner join days using (scenario, climate_year, mtu_start_utc)
    group by all
),

ends as (
    select scenario, element, kind, unnest([from_node, to_node]) as node
    from {{ ref('stg_elements') }}
),

excesses as (
    select {{ case_key() }}, day, country, sum(excess_mw) / 2 as excess_mwh
    from {{ batch_of(ref('int_overloads')) }}
    inner join days using (scenario, climate_year, mtu_start_utc)
    inner join ends using (scenario, element, kind)
    inner join {{ source('raw', 'nodes') }} using (scenario, node)
    group by all
),

weights as (
    select
        {{ case_key() }},
        day,
        country,
        case
            when sum(excess_mwh) over (partition by {{ case_key() }}, day) > 0
                then coalesce(excess_mwh, 0)
            else load_mwh
        end as weight
    from loads
    left join excesses using ({{ case_key() }}, day, country)
)

select
    {{ case_key() }},
    day,
    country,
    {{ share_of('weight', case_key() ~ ', day') }} as redispatch_share
from weights
