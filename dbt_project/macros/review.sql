{# The columns that name a case, and an MTU of a case. #}
{% macro case_key() -%} scenario, climate_year, configuration {%- endmacro %}
{% macro case_mtu_key() -%} {{ case_key() }}, mtu_start_utc {%- endmacro %}

{# The member states, by ISO code. The EU's own documents write EL for Greece. #}
{% macro is_eu(country) -%}
    upper({{ country }}) in (
        'AT', 'BE', 'BG', 'CY', 'CZ', 'DE', 'DK', 'EE', 'EL', 'ES', 'FI', 'FR', 'GR', 'HR',
        'HU', 'IE', 'IT', 'LT', 'LU', 'LV', 'MT', 'NL', 'PL', 'PT', 'RO', 'SE', 'SI', 'SK'
    )
{%- endmacro %}
