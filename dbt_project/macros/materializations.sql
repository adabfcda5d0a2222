{# dbt's own materialisations build a model under another name and swap it in, so that readers never
   miss it. Nobody reads a draft warehouse, and that swap costs more than most of our models. #}
{% materialization view, adapter="duckdb" %}
    {{ return(create_in_place("view")) }}
{% endmaterialization %}

{% materialization table, adapter="duckdb" %}
    {{ return(create_in_place("table")) }}
{% endmaterialization %}

{# See batches.sql. #}
{% materialization by_week, adapter="duckdb" %}
    {{ return(create_in_place("table", week_batches("raw.mtus"))) }}
{% endmaterialization %}

{% materialization by_case, adapter="duckdb" %}
    {{ return(create_in_place("table", case_batches("raw.mtus", "raw.configurations"))) }}
{% endmaterialization %}

{% macro create_in_place(kind, batches=none) %}
    {% set existing = load_cached_relation(this) %}
    {% set relation = this.incorporate(type=kind) %}
    {% if existing is not none and existing.type != kind %}
        {% do adapter.drop_relation(existing) %}
    {% endif %}
    {% set filters = run_query(batches ~ " order by all").columns["row_filter"].values() if batches %}
    {% for filter in filters or ["true"] %}
        {% call statement("main", auto_begin=false) -%}
            {% if loop.first %}create or replace {{ kind }} {{ relation }} as{% else %}insert into {{ relation }}{% endif %} (
{{ compiled_code | replace(batch_mark(), filter) if batches else compiled_code }}
            );
            {% if loop.first and config.persist_relation_docs() and model.description -%}
                comment on {{ kind }} {{ relation }} is '{{ model.description | replace("'", "''") }}';
            {%- endif %}
        {%- endcall %}
    {% endfor %}
    {{ return({"relations": [relation]}) }}
{% endmacro %}
