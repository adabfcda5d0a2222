-- One row per finding about the main study that limits what its ranking shows.
{{ config(materialized='view') }}

with summaries as (
    select * from {{ ref('configuration_summaries') }}
),

markups as (
    -- `redispatch.markups` is a JSON list of exceptions.
    select
        count(*) filter (
            try_cast(setting_value as double) > 0
            or regexp_matches(setting_value, 'markup_\w+":\s*[0.]*[1-9]')
        ) > 0 as is_given
    from {{ source('raw', 'settings') }}
    where scenario = 'main' and setting like 'redispatch.%markup%'
)

select
    11 as position,
    'warning' as finding_kind,
    'frictionless redispatch' as subject,
    'Redispatch was costed as frictionless: no mark-up applies. It then undoes a poor market '
    || 'result for free, and configurations nearly tie. Set redispatch.upward_markup_share and '
    || 'redispatch.downward_markup_share.' as message,
    true as makes_provisional
from markups
where not is_given or (
    select sum(upward_mwh_per_year + downward_mwh_per_year) > 1
        and sum(abs(markup_cost_eur_per_year)) = 0
    from summaries
)

union all
select
    -- 52 weeks are as good a sample as a whole year.
    12, if(min(horizon_hours) < 52 * 168, 'warning', 'remark'), 'short horizon',
    'The study covers only ' || {{ counted('min(horizon_hours)', 'hour') }}
    || if(count(*) > 1, ' in its shortest climate year', '')
    || ', weighted up to a year of 8,760. Yearly figures hold only as far as that sample is typical.',
    false
from {{ ref('int_year_weights') }}
where scenario = 'main'
having min(horizon_hours) < 8760

union all
select
    13, 'warning', 'load shedding',
    'Load is shed in ' || {{ configurations_by('configuration') }} || ', up to '
    || format('{:,.0f}', max(greatest(
        load_shedding_mwh_per_year, load_shedding_after_redispatch_mwh_per_year
    )))
    || ' MWh a year. It counts at the value of lost load, so a little can decide the ranking.',
    false
from summaries
where greatest(load_shedding_mwh_per_year, load_shedding_after_redispatch_mwh_per_year) >= 1
having count(*) > 0

union all
select
    14, 'warning', 'spilled output',
    'Must-run output is spilled in ' || {{ configurations_by('configuration') }}
    || ', up to ' || format('{:,.0f}', max(spill_after_redispatch_mwh_per_year))
    || ' MWh a year after redispatch. Its penalty counts as a cost.',
    false
from summaries
where spill_after_redispatch_mwh_per_year >= 1
having count(*) > 0

union all
select
    15, 'remark', 'negative redispatch cost',
    'Redispatch has a negative cost on ' || string_agg(
        {{ counted('negative_cost_day_count', 'day') }} || ' in ' || {{ quoted('configuration') }},
        ', ' order by configuration
    )
    || '. One violation re-optimises the whole day, which can improve on the market''s schedule.',
    false
from summaries
where negative_cost_day_count > 0
having count(*) > 0

union all
select
    16, 'remark', 'availability cost',
    'The cost of keeping units available for redispatch (Article 9(13)) is left out of the '
    || 'benefit, because no input gives it.',
    false
from {{ ref('redispatch_costs') }}
where scenario = 'main'
having count(*) > 0 and count(availability_cost_eur) = 0

union all
select
    17, 'remark', 'geographical scope',
    if(
        bool_or(is_counted),
        'The study has no EU country, so all of it counts towards the benefit.',
        'The benefit counts EU countries only (Article 14(1)(a)). Shown apart: '
        || string_agg(distinct country, ', ' order by country) || '.'
    ),
    false
from {{ ref('country_benefits') }}
where not is_eu
having count(*) > 0
