-- One row per scenario, configuration, criterion, indicator and country (BZR Art. 14, 15).
-- A null country is the whole region, which is the row that verdicts use.
{{ config(materialized='table') }}

select
    scenario,
    configuration,
    criterion,
    indicator,
    country::varchar as country,
    indicator_name,
    indicator_value::double as indicator_value,
    indicator_unit,
    better_when::varchar as better_when
from (
    select * from {{ ref('int_grid_indicators') }}
    union all by name
    select * from {{ ref('int_market_indicators') }}
    union all by name
    select * from {{ ref('int_adequacy_indicators') }}
)
