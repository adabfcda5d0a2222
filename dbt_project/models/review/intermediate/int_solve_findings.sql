-- One row per finding about how the main study was solved.
{{ config(materialized='view') }}

with settings as (
    select
        {%- for name, setting in {
            'commitment': 'market.commitment',
            'coordination': 'redispatch.coordination',
            'markup': 'redispatch.cross_scope_markup_eur_per_mwh',
            'most_mw': 'redispatch.cross_scope_limit_mw',
        }.items() %}
        any_value(setting_value) filter (setting = '{{ setting }}') as {{ name }},
        {%- endfor %}
    from {{ source('raw', 'settings') }}
    where scenario = 'main'
),

missing_reserves as (
    select
        list_position(['market', 'redispatch', 'nodal'], stage) as place,
        ['in the market', 'after redispatch', 'in the nodal run'][place] as stage_in_words,
        count(distinct (climate_year, mtu_start_utc)) as hour_count,
        max(missing_reserve_mw) as missing_reserve_mw
    from {{ ref('reserves') }}
    -- Less is within the publication gate's tolerance.
    where scenario = 'main' and missing_reserve_mw > 0.05
    group by stage
)

select
    0 as position,
    'warning' as finding_kind,
    'relaxed commitment' as subject,
    'This is a quick look: a unit may be partly on, in every step. That understates the cost of '
    || 'starts and of minimum output, and can change the ranking. Set market.commitment to full '
    || 'before you rely on it.' as message,
    true as makes_provisional
from settings
where commitment = 'relaxed'

union all
select
    8, 'warning', 'work limit',
    'The limit on work stopped ' || {{ counted('count(*)', 'solve') }}
    || ' short of market.max_gap. The largest proven gap among them is '
    || format('{:.3f}', 100 * max(gap_share)) || '%. Raise market.max_work to narrow it.',
    false
from {{ ref('solves') }}
where scenario = 'main' and status = 'work_limit'
having count(*) > 0

union all
select
    9, 'warning', 'missing reserves',
    'Reserves fall short ' || string_agg(
        stage_in_words || ' in ' || {{ counted('hour_count', 'hour') }} || ', by up to '
        || format('{:,.1f}', missing_reserve_mw) || ' MW',
        '; ' order by place
    )
    || '. What is missing counts in no cost, so a configuration that holds less looks cheaper.',
    false
from missing_reserves
having count(*) > 0

union all
select
    10, 'remark', 'coordination',
    'Redispatch is taken to be perfectly coordinated ' || case coordination
        when 'full' then 'over the whole grid'
        when 'country' then 'within each country'
        when 'zone' then 'within each bidding zone'
        else 'within each scope that redispatch.coordination names'
    end || ' (Article 9(10)).' || case
        when coordination = 'full' then ''
        when markup is null then ' Each balances its own redispatch.'
        else ' Between them it costs ' || markup || ' EUR/MWh more'
            || coalesce(', and each trades at most ' || most_mw || ' MW', '') || '.'
    end,
    false
from settings
where coordination is not null
