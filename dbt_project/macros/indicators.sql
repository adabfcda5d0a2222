{# One row for each row of `figures` and each indicator, which is the column of its name there. An
   indicator is (criterion, column, name, unit, 'lower' or 'higher' or none for which is better). #}
{% macro named_indicators(figures, indicators) -%}
    select
        scenario,
        configuration,
        criterion,
        indicator,
        nullif(area, '') as country,
        indicator_name,
        case indicator
            {%- for indicator in indicators | map(attribute=1) | unique %}
            when '{{ indicator }}' then {{ indicator }}::double
            {%- endfor %}
        end as indicator_value,
        indicator_unit,
        nullif(better_when, '') as better_when
    from {{ figures }}
    cross join (
        values
        {%- for criterion, indicator, name, unit, better_when in indicators %}
        ('{{ criterion }}', '{{ indicator }}', '{{ name }}', '{{ unit }}', '{{ better_when or "" }}'){{ ',' if not loop.last }}
        {%- endfor %}
    ) as labels (criterion, indicator, indicator_name, indicator_unit, better_when)
{%- endmacro %}

{# `Wind Onshore` as `wind_onshore_`, so that one name can begin with another's whole words. #}
{% macro plain_words(name) -%}
    trim(regexp_replace(lower({{ name }}), '[^\pL\pN]+', '_', 'g'), '_') || '_'
{%- endmacro %}
