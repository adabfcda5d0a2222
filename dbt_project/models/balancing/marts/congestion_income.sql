-- One row per product that took capacity and each of the border's two zones, with that zone's part of the
-- income (Art. 11(2)). The day-ahead market's loss is split by the same key.
with agreed as (
    select unnest(from_json(
        {{ platform_setting('congestion_income') }},
        '[{"border": ["varchar"], "first_zone_share": "double"}]'
    ), recursive := true)
),

keys as (
    select border[1] as zone, border[2] as other_zone, first_zone_share as income_share from agreed
    union all
    select border[2], border[1], 1 - first_zone_share from agreed
),

sides as (
    select *, unnest([from_zone, to_zone]) as zone, unnest([to_zone, from_zone]) as other_zone
    from {{ ref('allocations') }}
    where taken_mw > 0
),

shared as (
    select sides.*, coalesce(keys.income_share, 0.5) as income_share
    from sides
    left join keys using (zone, other_zone)
)

select
    {{ border_mtu_key() }}, product, direction, zone, income_share,
    income_share * congestion_income_eur as zone_congestion_income_eur,
    income_share * {{ worth_eur('taken_mw', 'forecast_value_eur_per_mwh') }}
        as forecast_day_ahead_cost_eur,
    income_share * {{ worth_eur('taken_mw', 'actual_value_eur_per_mwh') }}
        as actual_day_ahead_cost_eur
from shared
