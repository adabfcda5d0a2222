{# The columns that name a case, and an MTU of a case. #}
{% macro case_key() -%} scenario, climate_year, configuration {%- endmacro %}
{% macro case_mtu_key() -%} {{ case_key() }}, mtu_start_utc {%- endmacro %}

{# The load that a node takes in the market or in the nodal run. #}
{% macro served_load() -%}
    load_mw - load_shedding_mw - demand_response_mw - elastic_response_mw
{%- endmacro %}

{# The member states, by ISO code. The EU's own documents write EL for Greece. #}
{% macro is_eu(country) -%}
    upper({{ country }}) in (
        'AT', 'BE', 'BG', 'CY', 'CZ', 'DE', 'DK', 'EE', 'EL', 'ES', 'FI', 'FR', 'GR', 'HR',
        'HU', 'IE', 'IT', 'LT', 'LU', 'LV', 'MT', 'NL', 'PL', 'PT', 'RO', 'SE', 'SI', 'SK'
    )
{%- endmacro %}
