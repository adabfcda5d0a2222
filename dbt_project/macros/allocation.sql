{# The rows of a stored result that belong to the version in force of their day. #}
{% macro in_force(table) -%}
    (
        select * from {{ source('raw', table) }}
        semi join (
            select delivery_day, max(version) as version
            from {{ source('raw', 'allocation_runs') }} group by delivery_day
        ) using (delivery_day, version)
    )
{%- endmacro %}

{# The columns that name a direction of a border, and a zone's product, in an MTU. #}
{% macro border_mtu_key() -%} delivery_day, mtu_start_utc, from_zone, to_zone {%- endmacro %}
{% macro reserve_mtu_key() -%} delivery_day, mtu_start_utc, zone, product, direction {%- endmacro %}

{# A setting of the platform, as text. #}
{% macro platform_setting(name) -%}
    (select any_value(setting_value) from {{ source('raw', 'settings') }} where setting = '{{ name }}')
{%- endmacro %}

{# An input's mean over each MTU of the allocations in force, whatever the length of its own MTUs.
   An MTU that the input covers only in part has no row. #}
{% macro mean_per_allocated_mtu(table, key, value) -%}
    select
        delivery_day,
        time_bucket(to_minutes(runs.mtu_minutes), quarter_start_utc) as mtu_start_utc,
        {{ key }},
        avg({{ value }}) as {{ value }}
    from (
        select delivery_day, {{ key }}, {{ value }}, unnest(range(
            mtu_start_utc, mtu_start_utc + to_minutes(mtu_minutes), interval 15 minute
        )) as quarter_start_utc
        from {{ source('raw', table) }}
        semi join {{ source('raw', 'allocation_runs') }} using (delivery_day)
    )
    join {{ in_force('allocation_runs') }} as runs using (delivery_day)
    group by all
    having count(*) * 15 = any_value(runs.mtu_minutes)
{%- endmacro %}

{# What an MTU's MW are worth. None are worth nothing, even where the price is not known. #}
{% macro worth_eur(mw, price) -%}
    if({{ mw }} = 0, 0, ({{ mw }}) * ({{ price }}) * mtu_minutes / 60)
{%- endmacro %}

{# A sum that is unknown as soon as one of its terms is. #}
{% macro sum_if_known(amount) -%}
    if(count({{ amount }}) = count(*), sum({{ amount }}), null)
{%- endmacro %}
