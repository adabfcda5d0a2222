{# `Wind Onshore` as `wind_onshore_`, so that one name can begin with another's whole words. #}
{% macro plain_words(name) -%}
    trim(regexp_replace(lower({{ name }}), '[^\pL\pN]+', '_', 'g'), '_') || '_'
{%- endmacro %}
