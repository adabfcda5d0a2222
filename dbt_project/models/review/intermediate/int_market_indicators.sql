-- One row per scenario, configuration, country (null for the region), criterion and indicator, for
-- BZR Art. 15(6) to (10). This model names the figures. More concentration is worse in wholesale
-- markets and better in redispatch (Art. 15(7)(b)). Criteria 8a and 8b follow from other verdicts.
{% set indicators = [
    ('6', 'monthly_price_correlation', 'Correlation of monthly prices between zones', 'correlation', none),
    ('6', 'monthly_status_quo_correlation', 'Correlation of monthly prices with the status quo', 'correlation', none),
    ('6', 'hourly_price_correlation', 'Correlation of hourly prices between zones', 'correlation', none),
    ('6', 'hourly_status_quo_correlation', 'Correlation of hourly prices with the status quo', 'correlation', none),
    ('7a', 'hhi', 'HHI of the hourly price area', 'points', 'lower'),
    ('7a', 'rsi', 'RSI of the largest firm', 'ratio', 'higher'),
    ('7a', 'psi', 'PSI: time with a pivotal firm', '%', 'lower'),
    ('7a', 'owned_capacity_share', 'Installed capacity with a known owner', '%', none),
    ('7b', 'hhi', 'Wholesale HHI of the hourly price area', 'points', 'higher'),
    ('7b', 'rsi', 'Wholesale RSI of the largest firm', 'ratio', 'lower'),
    ('7b', 'psi', 'Wholesale PSI: time with a pivotal firm', '%', 'higher'),
    ('8c', 'ptdf_spread', 'Standard deviation of mean zone-to-zone PTDFs', 'MW/MW', 'lower'),
    ('10', 'nodal_correlation_gain', 'Gain in the correlation of zonal with nodal prices', 'correlation', 'higher'),
    ('10', 'nodal_correlation', 'Correlation of zonal with nodal prices', 'correlation', none),
    ('10', 'nodal_correlation_before', 'The same areas under the prices of the status quo', 'correlation', none),
] %}
{% set study_figures = [
    ('traded_volume', 'traded_mwh_per_year', 'traded volume', 'MWh/year'),
    ('bid_ask_spread', 'bid_ask_spread_eur_per_mwh', 'bid-ask spread', 'EUR/MWh'),
    ('churn_ratio', 'churn_ratio', 'churn ratio', 'ratio'),
    ('retailers', 'retailer_count', 'number of retailers', 'count'),
] %}

with figures as (
    select * from {{ ref('int_market_figures') }}
),

studies as (
    select
        *,
        upper(timeframe[1]) || replace(timeframe[2:], '_', '-') as term,
        count(liquidity) over (partition by scenario, timeframe) > 0 as is_studied
    from (select distinct scenario, configuration from figures)
    inner join {{ source('raw', 'configurations') }} using (configuration)
    cross join (values ('long_term'), ('short_term')) as timeframes (timeframe)
    left join {{ source('raw', 'liquidity_studies') }} using (scenario, configuration, timeframe)
)

{{ named_indicators('figures', indicators) }}

union all
select
    scenario, configuration, '6', timeframe || '_liquidity', null,
    term || ' liquidity by the outside study (1 better, 0 same, -1 worse)',
    case
        when liquidity = 'better' then 1
        when liquidity = 'worse' then -1
        when liquidity = 'same' or (is_status_quo and is_studied) then 0
    end,
    'score', 'higher'
from studies

-- A study's figures appear where it gives them for some configuration.
{%- for indicator, column, name, unit in study_figures %}
union all
select
    scenario, configuration, '6', timeframe || '_{{ indicator }}', null,
    term || ' {{ name }}', {{ column }}, '{{ unit }}', null
from studies
qualify count({{ column }}) over (partition by scenario, timeframe) > 0
{%- endfor %}

-- Art. 15(9)(c) and 15(19)(a)(i) are one indicator.
union all
select
    scenario, configuration, '9', indicator, country, indicator_name, indicator_value,
    indicator_unit, better_when
from {{ ref('int_grid_indicators') }}
where criterion = '19' and indicator in ('undetected_congestion_share', 'undetected_congestions')
