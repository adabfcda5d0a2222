-- One row per scenario, configuration and area ('' for the region): the figures of BZR Art. 15(6)
-- to 15(8) and 15(10), from those of its zones. A zone weighs by its load in the area, and in
-- Art. 15(10) by its volume.
{% set key = 'scenario, configuration, area' %}
{% set zone_key = 'scenario, configuration, zone' %}

with areas as (
    select scenario, country, area from {{ ref('int_country_areas') }} where in_grid_scope
),

parts as (
    select {{ zone_key }}, country, area, greatest(sum(load_mw * annual_factor), 0) as load_mwh
    from {{ ref('int_area_results') }}
    inner join {{ ref('int_year_weights') }} using (scenario, climate_year)
    inner join areas using (scenario, country)
    group by all
),

zones as (
    select {{ zone_key }}, area, sum(load_mwh) as load_mwh from parts group by all
),

ownership as (
    select {{ key }},
        100 * sum(capacity_mw) filter (owner is not null) / nullif(sum(capacity_mw), 0) as owned_capacity_share
    from {{ ref('int_holdings') }}
    inner join areas using (scenario, country)
    group by all
),

-- By country, so that every configuration is judged on the same load.
concentration as (
    select
        {{ key }},
        {{ mean_of_known('hhi_points', 'load_mwh') }} as hhi,
        {{ mean_of_known('rsi_ratio', 'load_mwh') }} as rsi,
        100 * {{ mean_of_known('pivotal_time_share', 'load_mwh') }} as psi
    from parts
    semi join (select * from {{ ref('int_holdings') }} where owner is not null and capacity_mw > 0)
        using (scenario, country)
    inner join {{ ref('zone_concentration') }} using ({{ zone_key }})
    group by all
),

correlations as (
    select
        {{ key }},
        {%- for period in ['monthly', 'hourly'] %}
        {{ mean_of_known('if(other_configuration = configuration, ' ~ period ~ '_correlation, null)', 'load_mwh') }}
            as {{ period }}_price_correlation,
        {{ mean_of_known('if(other_configuration <> configuration and has_common_node, ' ~ period ~ '_correlation, null)', 'load_mwh') }}
            as {{ period }}_status_quo_correlation,
        {%- endfor %}
    from zones
    inner join {{ ref('price_correlations') }} using ({{ zone_key }})
    group by all
),

regions as (
    select {{ case_key() }}, region, stddev_pop(mean_absolute_ptdf) as spread,
        list_distinct(list(zone) || list(other_zone)) as members
    from {{ ref('zone_pair_ptdfs') }}
    group by all
),

spreads as (
    select {{ key }}, {{ mean_of_known('spread', 'weight_share') }} as ptdf_spread
    from (
        select distinct {{ case_key() }}, region, spread, area
        from (select *, unnest(members) as zone from regions)
        inner join zones using ({{ zone_key }})
    )
    inner join {{ ref('int_year_weights') }} using (scenario, climate_year)
    group by all
),

-- The status quo has no new zone, and is described by all of its own.
compared as (
    select * from {{ ref('price_accuracy') }}
    qualify is_new_zone or not bool_or(is_new_zone) over (partition by scenario, configuration)
),

accuracy as (
    select
        {{ key }},
        {{ mean_of_known('zonal_correlation', 'mean_volume_mw') }} as nodal_correlation,
        {{ mean_of_known('status_quo_correlation', 'mean_volume_mw') }} as nodal_correlation_before
    from compared
    inner join zones using ({{ zone_key }})
    group by all
),

margin as (
    select any_value(setting_value)::double as same_within_share
    from {{ source('raw', 'settings') }}
    where scenario = 'main' and setting = 'assessment.same_within_share'
)

select
    * exclude (same_within_share),
    -- Each alternative has its own areas, so it is the gain that is held against the status quo's 0.
    if(
        abs(nodal_correlation - nodal_correlation_before)
        <= same_within_share * greatest(abs(nodal_correlation), abs(nodal_correlation_before)),
        0,
        nodal_correlation - nodal_correlation_before
    ) as nodal_correlation_gain
from (select distinct {{ key }} from zones)
{%- for figures in ['ownership', 'concentration', 'correlations', 'spreads', 'accuracy'] %}
left join {{ figures }} using ({{ key }})
{%- endfor %}
cross join margin
