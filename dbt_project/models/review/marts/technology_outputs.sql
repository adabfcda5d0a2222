-- One row per scenario, configuration, country and technology of a kind: what it feeds in and
-- emits in a year (BZR Art. 15(20), 15(21)). After redispatch that is the market's figure over all
-- days, plus the change on the simulated days times the days that they stand for.
{{ config(materialized='table') }}

with listed as (
    select unnest(from_json(setting_value, '["varchar"]')) as name
    from {{ source('raw', 'settings') }}
    where scenario = 'main' and setting = 'assessment.renewable_technologies'
),

-- A store emits nothing. One without inflow only returns what it took, whatever its name.
units as (
    select scenario, unit, 'generator' as kind, node, technology, co2_t_per_mwh, true as has_source
    from {{ source('raw', 'generators') }}
    union all
    select scenario, unit, 'storage', node, technology, 0, inflow_mw > 0
    from {{ source('raw', 'stores') }}
),

renewable as (
    select distinct technology
    from (select distinct technology from units)
    inner join listed on starts_with({{ plain_words('technology') }}, {{ plain_words('name') }})
),

hourly as (
    select
        scenario,
        configuration,
        unit,
        kind,
        annual_factor,
        represented_day_count,
        market_mw,
        after_redispatch_mw,
        market_mw * (1 - coalesce(market_spill_share, 0)) as market_fed_mw,
        after_redispatch_mw * (1 - coalesce(final_spill_share, 0)) as final_fed_mw
    from {{ source('raw', 'unit_results') }}
    inner join units using (scenario, unit, kind)
    inner join {{ ref('int_sample_weights') }} using (scenario, climate_year, mtu_start_utc)
    inner join {{ ref('int_year_weights') }} using (scenario, climate_year)
    left join (select *, 'generator' as kind from {{ ref('int_spill_shares') }})
        using ({{ case_mtu_key() }}, node, kind)
),

yearly as (
    select
        scenario,
        configuration,
        unit,
        kind,
        max(greatest(abs(market_mw), abs(after_redispatch_mw))) > 1e-6 as has_run,
        sum(market_mw * annual_factor) as market_mwh,
        sum((after_redispatch_mw - market_mw) * represented_day_count * annual_factor) as change_mwh,
        sum(market_fed_mw * annual_factor) as market_fed_mwh,
        sum((final_fed_mw - market_fed_mw) * represented_day_count * annual_factor) as fed_change_mwh
    from hourly
    group by all
)

select
    scenario,
    configuration,
    country,
    kind,
    technology,
    has_source and technology in (select technology from renewable) as is_renewable,
    sum(market_fed_mwh) as market_infeed_mwh_per_year,
    sum(market_fed_mwh + fed_change_mwh) as infeed_mwh_per_year,
    {{ sum_if_known('if(has_run, market_mwh * co2_t_per_mwh, 0)') }} as market_co2_t_per_year,
    {{ sum_if_known('if(has_run, (market_mwh + change_mwh) * co2_t_per_mwh, 0)') }}
        as co2_t_per_year
from yearly
inner join units using (scenario, unit, kind)
inner join {{ source('raw', 'nodes') }} using (scenario, node)
group by scenario, configuration, country, kind, technology, is_renewable
