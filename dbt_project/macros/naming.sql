{# A schema is named for its layer, without dbt's usual prefix. #}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {{ custom_schema_name or target.schema }}
{%- endmacro %}

{# DuckDB names a database after its file. A view that spelt that name out would break as soon as
   the file was renamed, so references leave it out. #}
{% macro ref(model_name) -%}
    {{ return(without_database(builtins.ref(model_name))) }}
{%- endmacro %}

{% macro source(source_name, table_name) -%}
    {{ return(without_database(builtins.source(source_name, table_name))) }}
{%- endmacro %}

{% macro without_database(relation) -%}
    {{ return(relation.include(database=false)) }}
{%- endmacro %}
