-- One row per scenario, country and area that it counts in (BZR Art. 14). An area is the country
-- itself, or the whole region, written ''. For economic efficiency the region is the EU, unless the
-- study has no member state. For the other criteria it is what `assessment.grid_scope` says.
with countries as (
    select distinct scenario, country, {{ is_eu('country') }} as is_eu
    from {{ source('raw', 'nodes') }}
),

chosen as (
    select coalesce(any_value(setting_value), 'study') as grid_scope
    from {{ source('raw', 'settings') }}
    where scenario = 'main' and setting = 'assessment.grid_scope'
),

scoped as (
    select
        scenario,
        country,
        is_eu or not bool_or(is_eu) over (partition by scenario) as in_welfare_scope,
        case grid_scope
            when 'study' then true
            when 'eu' then in_welfare_scope
            else list_contains(from_json(upper(grid_scope), '["varchar"]'), upper(country))
        end as in_grid_scope
    from countries
    cross join chosen
)

select scenario, country, '' as area, in_welfare_scope, in_grid_scope from scoped
union all
select scenario, country, country, true, true from scoped
