{# dbt's own materialisations build a model under another name and swap it in, so that readers never
   miss it. Nobody reads a draft warehouse, and that swap costs more than most of our models. #}
{% materialization view, adapter="duckdb" %}
    {{ return(create_in_place("view")) }}
{% endmaterialization %}

{% materialization table, adapter="duckdb" %}
    {{ return(create_in_place("table")) }}
{% endmaterialization %}

{% macro create_in_place(kind) %}
    {% set existing = load_cached_relation(this) %}
    {% set relation = this.incorporate(type=kind) %}
    {% if existing is not none and existing.type != kind %}
        {% do adapter.drop_relation(existing) %}
    {% endif %}
    {% call statement("main", auto_begin=false) -%}
        create or replace {{ kind }} {{ relation }} as (
{{ compiled_code }}
        );
        {% if config.persist_relation_docs() and model.description -%}
            comment on {{ kind }} {{ relation }} is '{{ model.description | replace("'", "''") }}';
        {%- endif %}
    {%- endcall %}
    {{ return({"relations": [relation]}) }}
{% endmacro %}
