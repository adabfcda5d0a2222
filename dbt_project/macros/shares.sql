{# A row's share of its group, by a weight that is not negative. Where the whole group weighs
   nothing, its rows share equally, so that the shares always add up to 1. #}
{% macro share_of(weight, group) -%}
    case
        when sum({{ weight }}) over (partition by {{ group }}) > 0
            then {{ weight }} / sum({{ weight }}) over (partition by {{ group }})
        else 1 / count(*) over (partition by {{ group }})
    end
{%- endmacro %}
