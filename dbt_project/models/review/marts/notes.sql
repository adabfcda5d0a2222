-- One row per note: what was assumed, ignored, left out or fallen back on. A note that repeats
-- over weeks and climate years is given once, and so is one that holds in every configuration.
with solver_notes as (
    select distinct scenario, configuration, topic, subject, message
    from {{ source('raw', 'solver_notes') }}
),

reach as (
    select
        *,
        count(configuration) over (partition by scenario, topic, subject, message)
        = (select count(*) from {{ source('raw', 'configurations') }}) as is_general
    from solver_notes
)

select scenario, null::varchar as configuration, topic, subject, message
from {{ source('raw', 'input_notes') }}
union
select scenario, if(is_general, null, configuration) as configuration, topic, subject, message
from reach
union
select
    scenario, null, 'assumed', 'Renewables',
    'By assessment.renewable_technologies these count as renewable: '
    || coalesce(string_agg(distinct technology, ', ' order by technology) filter (is_renewable), 'none')
    || '. These do not: '
    || coalesce(string_agg(distinct technology, ', ' order by technology) filter (not is_renewable), 'none')
    || '.'
from {{ ref('technology_outputs') }}
group by scenario
union
select
    scenario, null, 'left_out', 'CO2 emissions',
    'No total is given, because units of these technologies run and have no co2_t_per_mwh: '
    || string_agg(distinct technology, ', ' order by technology) || '.'
from {{ ref('technology_outputs') }}
where co2_t_per_year is null
group by scenario
