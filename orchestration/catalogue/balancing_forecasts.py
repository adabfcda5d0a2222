"""Validated forecasts and the backtest (Nordic Art. 6), and what dbt derives from them."""

from orchestration.catalogue.schema import COUNT, DATE, FLAG, NUMBER, TEXT, Field, table

_STORED = (
    Field(
        "markup_level_eur_per_mwh",
        NUMBER,
        "The day's mark-up for MTUs with a positive spread (Nordic Art. 6(3)).",
    ),
    Field(
        "window_error_eur_per_mwh",
        NUMBER,
        "Trimmed mean of the positive errors before the day, on the prices last validated. Null "
        "until the first window is complete.",
    ),
    Field("actual_value_eur_per_mwh", NUMBER, "The MTU's own spread, floored at 0."),
    Field("is_applied", FLAG, "Whether a published allocation applied this forecast."),
    Field(
        "assessment",
        TEXT,
        "What the variant changes (Nordic Art. 6(4)(a) to (e)); `method` changes nothing.",
        (
            *("method", "forecast_method", "window", "update_interval", "reference_day"),
            *("factor", "confidence"),
        ),
    ),
    Field(
        "variant", TEXT, "The method, window, interval, reference day, factor or confidence level."
    ),
    Field("compared_hours", NUMBER, "Time with both a forecast and an actual value."),
    Field("covered_hours", NUMBER, "Time in which the forecast was at least the actual value."),
    Field(
        "underestimate_eur_per_mw",
        NUMBER,
        "Actual less forecast value where positive, times hours: the most welfare that a MW "
        "given to balancing can have lost.",
    ),
    Field(
        "overestimate_eur_per_mw",
        NUMBER,
        "Forecast less actual value where positive, times hours: the most welfare that a MW "
        "withheld from balancing can have lost.",
    ),
    Field("squared_error_sum", NUMBER, "Squared errors in EUR/MWh, times hours."),
    Field(
        "method_error_eur_per_mw",
        NUMBER,
        "Absolute errors of the method in force over the same time, times hours.",
    ),
    Field("underestimate_eur", NUMBER, "The underestimate on the MW allocated. Null with none."),
    Field("overestimate_eur", NUMBER, "The overestimate on the MW allocated. Null with none."),
    Field("on_forecast_mw", NUMBER, "Exchanges of reserve over all borders, on the forecast."),
    Field("on_actual_mw", NUMBER, "Exchanges of reserve over all borders, on the actual books."),
    Field(
        "forecast_market_value_eur",
        NUMBER,
        "Gain in balancing surplus over no exchange, of the allocation on the forecast.",
    ),
    Field(
        "actual_market_value_eur",
        NUMBER,
        "Gain in balancing surplus over no exchange, of the allocation on the actual order books.",
    ),
    Field(
        "energy_welfare_lost_eur",
        NUMBER,
        "Actual day-ahead welfare after the allocation on actual order books, less that after the "
        "allocation on the forecast.",
    ),
    Field("above_percent", NUMBER, "The mean forecast error above which the step applies."),
    Field("step_share", NUMBER, "The step's reduction."),
)

_DERIVED = (
    Field("error_eur_per_mwh", NUMBER, "Forecast value, with its mark-up, less actual value."),
    Field(
        "positive_error_eur_per_mwh",
        NUMBER,
        "Actual less initial value, floored at 0 (Nordic Art. 2(1)(c)).",
    ),
    Field(
        "is_direction_right",
        FLAG,
        "Whether the initial and the actual value are both positive, or both 0.",
    ),
    Field("delivery_month", DATE, "First day of the CET/CEST month."),
    Field("forecast_hours", NUMBER, "Time with a forecast."),
    Field("mean_initial_value_eur_per_mwh", NUMBER, "Mean initial value over the time compared."),
    Field("mean_forecast_value_eur_per_mwh", NUMBER, "Mean forecast over the time compared."),
    Field("mean_actual_value_eur_per_mwh", NUMBER, "Mean actual value over the time compared."),
    Field("bias_eur_per_mwh", NUMBER, "Mean error. Positive where the forecast is too high."),
    Field("mae_eur_per_mwh", NUMBER, "Mean absolute error."),
    Field("rmse_eur_per_mwh", NUMBER, "Root of the mean squared error."),
    Field("mean_positive_error_eur_per_mwh", NUMBER, "Mean positive error, zeros included."),
    Field("direction_right_share", NUMBER, "Share of the time in which the direction was right."),
    Field("covered_share", NUMBER, "Share of the time with a forecast of at least the actual."),
    Field("method_mae_eur_per_mwh", NUMBER, "MAE of the method in force over the same time."),
    Field("mae_change_share", NUMBER, "The variant's MAE over the method's, less 1."),
    Field("mean_underestimate_eur_per_mwh", NUMBER, "The underestimate per MW and hour."),
    Field("mean_overestimate_eur_per_mwh", NUMBER, "The overestimate per MW and hour."),
    Field("compared_day_count", COUNT, "Days with a forecast and an actual value."),
    Field("proposal_kind", TEXT, "What the proposal would change."),
    Field("proposal", TEXT, "A proposal to improve the forecast (Nordic Art. 12(5)(d))."),
    Field("method_rank", COUNT, "1 for the lowest MAE, mark-up included."),
    Field("forecast_method", TEXT, "A value of the setting `forecast.method`."),
    Field("is_method_in_force", FLAG, "Whether `forecast.method` names this method."),
    Field("period_first_day", DATE, "First delivery day of the validation period."),
    Field("period_last_day", DATE, "Last delivery day of the validation period."),
    Field(
        "forecast_error_percent",
        NUMBER,
        "Forecast less actual market value, over the actual. Positive where too much went to "
        "balancing; 100 where only the actual is 0.",
    ),
    Field(
        "welfare_lost_eur",
        NUMBER,
        "Balancing and day-ahead welfare that allocating on the actual order books would have "
        "added. A block can make it negative in one MTU.",
    ),
    Field(
        "weighted_mean_error_percent",
        NUMBER,
        "Sum of forecast less actual market values, over that of the actual ones.",
    ),
    Field(
        "plain_mean_error_percent", NUMBER, "Mean of the MTUs' errors, weighted by their length."
    ),
    Field("mean_error_percent", NUMBER, "The mean that `validation.mean` chooses."),
    Field("next_reduction_share", NUMBER, "The reduction that `harmonised` applies next."),
    Field("tested_day_count", COUNT, "Days in the window of the test for bias."),
    Field("too_much_day_count", COUNT, "Tested days with a positive forecast error."),
    Field("too_little_day_count", COUNT, "Tested days with a negative forecast error."),
    Field("bias_p_value", NUMBER, "Chance of so uneven a split, were neither sign more likely."),
    Field(
        "systematic_bias",
        TEXT,
        "Whether the forecast systematically gave balancing too much or too little.",
        ("too_few_days", "none_found", "too_much", "too_little"),
    ),
)

FIELDS = _STORED + _DERIVED

TABLES = (
    table(
        "forecast_results",
        "Each validated forecast. The actual value is null where a price is missing.",
        key="delivery_day mtu_start_utc from_zone to_zone",
        values="mtu_minutes reference_day initial_value_eur_per_mwh markup_eur_per_mwh "
        "forecast_value_eur_per_mwh actual_value_eur_per_mwh? is_applied",
    ),
    table(
        "markup_results",
        "Each validated day's mark-up level, and the mean error that moves it.",
        key="delivery_day from_zone to_zone",
        values="markup_level_eur_per_mwh window_error_eur_per_mwh?",
    ),
    table(
        "backtest_results",
        "The errors of each variant of the forecast, summed over a day (Nordic Art. 6(4)).",
        key="delivery_day from_zone to_zone assessment variant",
        values="compared_hours covered_hours underestimate_eur_per_mw overestimate_eur_per_mw "
        "squared_error_sum method_error_eur_per_mw underestimate_eur? overestimate_eur?",
    ),
    table(
        "reallocation_results",
        "Each MTU of a published day, allocated on its forecast and on the actual order books.",
        key="delivery_day mtu_start_utc",
        values="mtu_minutes on_forecast_mw on_actual_mw forecast_market_value_eur "
        "actual_market_value_eur energy_welfare_lost_eur",
    ),
    table(
        "reduction_steps",
        "The setting `validation.reductions`.",
        key="above_percent",
        values="step_share",
    ),
    table(
        "forecast_notes",
        "Whatever a validated day left out or fell back on.",
        key="delivery_day topic subject message",
    ),
)
