-- One row per reason for the recommendation, warning about it, or remark on it.
{{ config(materialized='table') }}

with findings as (
    select * from {{ ref('int_ranking_findings') }}
    union all by name
    select * from {{ ref('int_assessment_findings') }}
    union all by name
    select * from {{ ref('int_study_findings') }}
    union all by name
    select * from {{ ref('int_solve_findings') }}
)

select * replace ((row_number() over (order by position, subject, message))::integer as position)
from findings
