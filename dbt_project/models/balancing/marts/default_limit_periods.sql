-- One row per direction of a border and run of allocated days with one default limit, with what a
-- higher default than the one before has added (Art. 12(5)(c)).
{{ config(materialized='table') }}

with days as (
    select
        from_zone, to_zone, delivery_day, default_limit_share,
        lag(default_limit_share) over (partition by from_zone, to_zone order by delivery_day)
            as previous_limit_share
    from (
        select distinct from_zone, to_zone, delivery_day, default_limit_share
        from {{ ref('day_ahead_capacities') }}
    )
),

periods as (
    select
        from_zone, to_zone, default_limit_share, previous_limit_share, delivery_day as first_day
    from days
    where default_limit_share is distinct from previous_limit_share
),

incomes as (
    select {{ border_mtu_key() }}, sum(congestion_income_eur) as congestion_income_eur
    from {{ ref('allocations') }}
    where allocated_mw > 0
    group by all
),

mtus as (
    select
        borders.*, periods.first_day, periods.previous_limit_share, incomes.congestion_income_eur,
        if(previous_limit_share < borders.default_limit_share, greatest(
            least(allocated_mw, borders.default_limit_share * capacity_mw)
                - previous_limit_share * capacity_mw,
            0
        ), null) as added_mw
    from {{ ref('day_ahead_capacities') }} as borders
    left join incomes using ({{ border_mtu_key() }})
    asof join periods
        on periods.from_zone = borders.from_zone and periods.to_zone = borders.to_zone
        and periods.first_day <= borders.delivery_day
)

select
    from_zone, to_zone, first_day, max(delivery_day) as last_day,
    default_limit_share, previous_limit_share,
    sum(if(limit_share > default_limit_share, mtu_minutes, 0)) / sum(mtu_minutes)
        as raised_time_share,
    sum(added_mw * mtu_minutes) / sum(mtu_minutes) as mean_added_mw,
    sum(if(added_mw = 0, 0, congestion_income_eur * added_mw / allocated_mw)) as added_value_eur,
    {{ sum_if_known(worth_eur('added_mw', 'forecast_value_eur_per_mwh')) }}
        as forecast_day_ahead_cost_eur,
    {{ sum_if_known(worth_eur('added_mw', 'actual_value_eur_per_mwh')) }}
        as actual_day_ahead_cost_eur
from mtus
group by all
