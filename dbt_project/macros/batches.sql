{# A model that is materialised `by_week` or `by_case` is built in batches, so that its joins and
   groups hold one batch, however long the study. A week has all configurations.

   `batch_of` marks the inputs that are read a batch at a time. It is for inputs whose rows bear only
   on rows of the same batch, so the compiled SQL gives the same table when it is run whole. #}
{% macro batch_of(relation) -%} (from {{ relation }} where {{ batch_mark() }}) {%- endmacro %}

{% macro batch_mark() -%} true /* batch */ {%- endmacro %}

{% macro week_batches(mtus) -%}
    {% set parts %}
        select scenario, climate_year, format(
            'mtu_start_utc between {} and {}',
            {{ as_literal('min(mtu_start_utc)::text') }},
            {{ as_literal('max(mtu_start_utc)::text') }}
        ) as part
        from {{ mtus }}
        group by scenario, climate_year, week
    {% endset %}
    {{ batches(mtus, parts) }}
{%- endmacro %}

{% macro case_batches(mtus, configurations) -%}
    {% set parts %}
        select scenario, climate_year, 'configuration = ' || {{ as_literal('configuration') }} as part
        from (select distinct scenario, climate_year from {{ mtus }})
        cross join {{ configurations }}
    {% endset %}
    {{ batches(mtus, parts) }}
{%- endmacro %}

{# The condition on the rows of each batch. A study of no more than a week in all is one batch. #}
{% macro batches(mtus, parts) -%}
    select distinct
        if(is_whole, null, scenario) as scenario,
        if(is_whole, 'true', format(
            'scenario = {} and climate_year = {} and {}', {{ as_literal('scenario') }}, climate_year, part
        )) as row_filter
    from ({{ parts }})
    cross join (select count(*) <= 168 as is_whole from {{ mtus }})
{%- endmacro %}

{% macro as_literal(text) -%} chr(39) || replace({{ text }}, chr(39), repeat(chr(39), 2)) || chr(39) {%- endmacro %}
