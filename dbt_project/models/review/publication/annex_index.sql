-- One row per item of the annexes and table that holds it. An item without rows is `absent` if its
-- reason holds in this study, and `missing` if not, which fails the publication gate.
{{ config(materialized='table') }}

{% set items = annex_items() %}
{% set carriers = [] %}
{% for item in items if item[3] and item[3][0] not in carriers %}
    {% do carriers.append(item[3][0]) %}
{% endfor %}

with items (position, annex_item, item_name, granularity, carrier, tables, reason) as (
    values
    {%- for number, name, granularity, tables, reason in items %}
    (
        {{ loop.index }}, '{{ number }}', '{{ name }}', nullif('{{ granularity or "" }}', ''),
        {{ carriers.index(tables[0]) if tables else 'null' }},
        [{% for table in tables %}'{{ ref(table.split()[0]).identifier }}', {% endfor %}]::varchar[],
        '{{ reason or "" }}'
    ){{ ',' if not loop.last }}
    {%- endfor %}
),

carriers (carrier, has_rows) as (
    {%- for carrier in carriers %}
    {%- set name, _, condition = carrier.partition(' ') %}
    select {{ loop.index0 }}, count(*) > 0 from (select 1 from {{ ref(name) }} {{ condition }} limit 1)
    {{ 'union all' if not loop.last }}
    {%- endfor %}
),

reasons (reason, absence_reason) as (
    {%- for name, holds, reason in annex_reasons() %}
    select '{{ name }}', '{{ reason }}' where {{ holds }} {{ 'union all' if not loop.last }}
    {%- endfor %}
),

listed as (
    select
        position,
        annex_item,
        item_name,
        granularity,
        case
            when has_rows then if(absence_reason is null, 'published', 'in_part')
            else if(absence_reason is null, 'missing', 'absent')
        end as item_status,
        absence_reason,
        unnest(if(has_rows, tables, [null])) as publication_table
    from items
    left join carriers using (carrier)
    left join reasons using (reason)
)

select *, publication_table || '.parquet' as parquet_file
from listed
