{# An amount for a sentence, without its sign: EUR 31.5 million. #}
{% macro euros_in_words(amount) -%}
    'EUR ' || case
        when abs({{ amount }}) >= 1e6 then format('{:,.1f} million', abs({{ amount }}) / 1e6)
        else format('{:,}', round(abs({{ amount }}))::bigint)
    end
{%- endmacro %}

{# A count and its noun: 1 day, 2 days. #}
{% macro counted(number, noun) -%}
    format('{:,} {{ noun }}', ({{ number }})::bigint) || if({{ number }} = 1, '', 's')
{%- endmacro %}

{# A user's name inside a sentence. #}
{% macro quoted(name) -%} ('"' || {{ name }} || '"') {%- endmacro %}

{# The configurations of a group of rows, as a list inside a sentence. #}
{% macro configurations_by(order) -%}
    string_agg({{ quoted('configuration') }}, ', ' order by {{ order }})
{%- endmacro %}
