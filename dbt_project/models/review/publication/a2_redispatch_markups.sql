{% set markups = [
    'upward_markup_share', 'downward_markup_share', 'upward_markup_eur_per_mwh', 'downward_markup_eur_per_mwh'
] %}
-- The general mark-ups come first, then the exceptions. Of those that match, the last counts.
with general as (
    select
        scenario,
        0 as place,
        {%- for name in markups %}
        max(if(setting = 'redispatch.{{ name }}', setting_value, null))::double as {{ name }},
        {%- endfor %}
    from {{ source('raw', 'settings') }}
    group by scenario
),

listed as (
    select scenario, json_extract(if(setting = 'redispatch.markups', setting_value, '[]'), '$[*]') as entries
    from {{ source('raw', 'settings') }}
),

exceptions as (
    select
        scenario,
        place,
        {%- for name in markups %}
        (entry ->> '{{ name }}')::double as {{ name }},
        {%- endfor %}
        entry ->> 'technology' as only_technology,
        entry ->> 'country' as only_country
    from (select scenario, unnest(entries) as entry, generate_subscripts(entries, 1) as place from listed)
)

select
    scenario,
    unit,
    kind,
    technology,
    {%- for name in markups %}
    arg_max({{ name }}, place) filter ({{ name }} is not null) as {{ name }},
    {%- endfor %}
from {{ ref('stg_units') }}
inner join {{ source('raw', 'nodes') }} using (scenario, node)
inner join (select * from general union all by name select * from exceptions) using (scenario)
where coalesce(only_technology = technology, true) and coalesce(only_country = country, true)
group by all
