-- One row per alternative, criterion and deciding indicator: the main study's value for the whole
-- region against the status quo's (BZR Art. 13(1)(b)). Values within the set margin are the same.
{{ config(materialized='table') }}

with deciding as (
    select *
    from {{ ref('indicators') }}
    inner join {{ source('raw', 'configurations') }} using (configuration)
    where scenario = 'main' and country is null and better_when is not null
),

status_quo as (
    select criterion, indicator, indicator_value as status_quo_value
    from deciding
    where is_status_quo
)

select
    configuration,
    criterion,
    indicator,
    indicator_name,
    indicator_value,
    status_quo_value,
    indicator_unit,
    better_when,
    case
        when isfinite(indicator_value - status_quo_value) is not true then 'not_assessed'
        -- The floor keeps rounding noise around zero from deciding.
        when abs(indicator_value - status_quo_value) <= greatest(
            {{ assessment_setting('same_within_share') }}
            * greatest(abs(indicator_value), abs(status_quo_value)),
            1e-9
        ) then 'same'
        when (indicator_value < status_quo_value) = (better_when = 'lower') then 'better'
        else 'worse'
    end as verdict
from deciding
left join status_quo using (criterion, indicator)
where not is_status_quo
