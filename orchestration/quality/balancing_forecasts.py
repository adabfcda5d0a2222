"""What must hold of the forecasts before they are published (Nordic Art. 6).

The rules work from the stored prices and settings, and share no code with the forecast.
"""

from orchestration.quality.allocation_checker import in_force
from orchestration.quality.comparisons import any_of, differs, exceeds
from orchestration.quality.rules import Rule

_BORDER = "from_zone, to_zone"
_DAY = f"delivery_day, {_BORDER}"
_MTU = f"{_DAY}, mtu_start_utc"
_SLACK = 1e-6


def _setting(name: str) -> str:
    return f"(select setting_value::double from raw.settings where setting = 'forecast.{name}')"


def _quarters(table: str) -> str:
    return f"""(
        select *, unnest(range(
            mtu_start_utc, mtu_start_utc + to_minutes(mtu_minutes), interval 15 minute
        )) as quarter_utc from {table}
    )"""


def _last_sunday(month: int) -> str:
    return (
        f"(month(delivery_day) = {month} and day(delivery_day) > 24 and isodow(delivery_day) = 7)"
    )


_MEAN_PRICES = f"""
    select zone, mtus.mtu_start_utc, mtus.mtu_minutes, avg(price_eur_per_mwh) as price
    from {_quarters("(select distinct mtu_start_utc, mtu_minutes from raw.forecast_results)")} mtus
    join {_quarters("raw.day_ahead_prices")} using (quarter_utc)
    group by all
    having count(*) * 15 = mtus.mtu_minutes"""

RULES = (
    Rule(
        "forecasts_cover_their_days",
        "A validated day has a forecast for each MTU, in both directions, and a mark-up level.",
        f"""
        with days as (
            select {_DAY}, sum(mtu_minutes) as minutes, bool_or(is_applied) as is_applied,
                count(*) - count(distinct mtu_start_utc) as repeats
            from raw.forecast_results group by all
        )
        select {_DAY}, minutes, repeats from days full join raw.markup_results using ({_DAY})
        where minutes is null or markup_level_eur_per_mwh is null or repeats > 0 or (
            not is_applied and (
                minutes != 60 * (24 - {_last_sunday(3)}::integer + {_last_sunday(10)}::integer)
                or not exists (
                    from days as back where back.delivery_day = days.delivery_day
                    and back.from_zone = days.to_zone and back.to_zone = days.from_zone
                )
            )
        )""",
    ),
    Rule(
        "forecasts_use_no_hindsight",
        "A reference day lies before its delivery day (Art. 6(6)). The inverted process takes the "
        "actual orders, and has a reference day for balancing instead.",
        f"""select {_DAY}, reference_day from marts.forecasts
        where (reference_day < delivery_day) is not true and (
            reference_day is not null or delivery_day not in (
                select delivery_day from {in_force("allocation_runs")}
                where rules = 'italy_north_inverted'
            )
        )
        union select {_DAY}, reference_day from {in_force("balancing_value_forecasts")}
        where reference_day >= delivery_day""",
    ),
    Rule(
        "forecasts_add_up",
        "A forecast is an initial value that is not negative, plus its mark-up (Art. 6(5)).",
        f"""select {_MTU}, initial_value_eur_per_mwh, markup_eur_per_mwh, forecast_value_eur_per_mwh
        from marts.forecasts
        where initial_value_eur_per_mwh < 0 or {
            differs(
                "forecast_value_eur_per_mwh",
                "initial_value_eur_per_mwh + markup_eur_per_mwh",
                _SLACK,
            )
        }""",
    ),
    Rule(
        "markups_follow_the_spread",
        "A positive spread takes the day's level, and any other the fixed mark-up (Art. 6(2)).",
        f"""select {_MTU}, markup_eur_per_mwh, if(
            initial_value_eur_per_mwh > 0,
            markup_level_eur_per_mwh,
            {_setting("no_spread_markup_eur_per_mwh")}
        ) as expected_eur_per_mwh
        from raw.forecast_results join raw.markup_results using ({_DAY})
        where not is_applied and {differs("markup_eur_per_mwh", "expected_eur_per_mwh", _SLACK)}""",
    ),
    Rule(
        "markups_move_by_one_step",
        "A level stays within its bounds, and moves a step when the mean error is a step away "
        "(Art. 6(3)). A published level stands, whatever has changed since.",
        f"""
        with levels as (
            select today.*, before.markup_level_eur_per_mwh as previous,
                round(today.window_error_eur_per_mwh - previous, 9) as gap,
                step, lowest, highest,
                case when gap >= step then step when gap <= -step then -step else 0 end as move,
                coalesce(previous + move, today.markup_level_eur_per_mwh) as moved
            from marts.markups as today
            left join (
                select * replace (delivery_day + 1 as delivery_day) from marts.markups
            ) as before using ({_DAY})
            cross join (
                select {_setting("markup_step_eur_per_mwh")} as step,
                    {_setting("min_markup_eur_per_mwh")} as lowest,
                    {_setting("max_markup_eur_per_mwh")} as highest
            )
        )
        select {_DAY}, previous, window_error_eur_per_mwh, markup_level_eur_per_mwh from levels
        where not is_applied and {
            differs("markup_level_eur_per_mwh", "least(highest, greatest(lowest, moved))", _SLACK)
        }""",
    ),
    Rule(
        "actual_values_match_prices",
        "An actual value is the spread floored at 0, and is missing exactly where a price is.",
        f"""
        with prices as ({_MEAN_PRICES})
        select {_MTU}, actual_value_eur_per_mwh, to_price - from_price as spread
        from raw.forecast_results
        left join (
            select * rename (zone as from_zone, price as from_price) from prices
        ) using (from_zone, mtu_start_utc, mtu_minutes)
        left join (
            select * rename (zone as to_zone, price as to_price) from prices
        ) using (to_zone, mtu_start_utc, mtu_minutes)
        where if(
            spread is null,
            actual_value_eur_per_mwh is not null,
            {differs("actual_value_eur_per_mwh", "greatest(spread, 0)", _SLACK)}
        )""",
    ),
    Rule(
        "published_forecasts_stand",
        "A validated day that was allocated keeps the forecast that the allocation applied.",
        f"""
        select {_MTU}, applied.forecast_value_eur_per_mwh as applied_eur_per_mwh,
            validated.forecast_value_eur_per_mwh as validated_eur_per_mwh
        from (
            from marts.forecasts semi join raw.markup_results using ({_DAY}) where is_applied
        ) as applied
        left join raw.forecast_results as validated using ({_MTU})
        where {differs("applied_eur_per_mwh", "validated_eur_per_mwh", _SLACK)}""",
    ),
    Rule(
        "error_metrics_are_consistent",
        "Bias is within MAE and MAE within RMSE, and the months hold every hour forecast.",
        any_of(
            f"""select {_BORDER}, delivery_month, bias_eur_per_mwh, mae_eur_per_mwh
            from marts.forecast_metrics where compared_hours > 0 and (
                {exceeds("abs(bias_eur_per_mwh)", "mae_eur_per_mwh", _SLACK)}
                or {exceeds("mae_eur_per_mwh", "rmse_eur_per_mwh", _SLACK)}
            )""",
            f"""select {_BORDER}, sum(hours) as missing_hours from (
                select {_BORDER}, mtu_minutes / 60 as hours from marts.forecasts
                union all select {_BORDER}, -forecast_hours from marts.forecast_metrics
            ) group by all having {differs("missing_hours", "0", _SLACK)}""",
        ),
    ),
    Rule(
        "the_backtest_reproduces_the_method",
        "Until a forecast is published, the backtest's method has the validated errors.",
        f"""
        select {_DAY}, validated_eur_per_mw, method_error_eur_per_mw
        from (
            select {_DAY}, sum(abs(error_eur_per_mwh) * mtu_minutes / 60) as validated_eur_per_mw
            from marts.forecasts
            where error_eur_per_mwh is not null and delivery_day < coalesce(
                (select min(delivery_day) from raw.border_allocations), 'infinity'
            )
            group by all
        )
        left join (from raw.backtest_results where assessment = 'method') using ({_DAY})
        where {differs("validated_eur_per_mw", "method_error_eur_per_mw", 1e-4)}
            or {
            differs(
                "validated_eur_per_mw", "underestimate_eur_per_mw + overestimate_eur_per_mw", 1e-4
            )
        }""",
    ),
)
