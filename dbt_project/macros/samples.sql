{# Adds `is_simulated` to rows of MTUs: whether their day was redispatched (BZR Art. 9(18)). #}
{% macro join_is_simulated() -%}
    inner join (
        select scenario, climate_year, mtu_start_utc, is_simulated
        from {{ ref('int_sample_weights') }}
    ) using (scenario, climate_year, mtu_start_utc)
{%- endmacro %}

{% macro if_simulated(column) -%} if(is_simulated, {{ column }}, null) as {{ column }} {%- endmacro %}
