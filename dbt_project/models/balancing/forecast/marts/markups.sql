-- One row per day and direction of a border: the mark-up for a positive spread (Nordic Art. 6(3)).
with applied as (
    select delivery_day, from_zone, to_zone, max(markup_level_eur_per_mwh) as level_eur_per_mwh
    from {{ ref('day_ahead_capacities') }}
    where forecast_value_eur_per_mwh is not null
    group by delivery_day, from_zone, to_zone
)

select
    delivery_day,
    from_zone,
    to_zone,
    coalesce(applied.level_eur_per_mwh, validated.markup_level_eur_per_mwh)
        as markup_level_eur_per_mwh,
    validated.window_error_eur_per_mwh,
    applied.delivery_day is not null as is_applied
from {{ source('raw', 'markup_results') }} as validated
full join applied using (delivery_day, from_zone, to_zone)
