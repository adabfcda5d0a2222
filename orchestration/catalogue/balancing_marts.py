"""Columns that dbt derives from the allocations, for their marts and publication tables."""

from orchestration.catalogue.schema import COUNT, DATE, FLAG, INTEGER, NUMBER, TEXT, Field

_ALLOCATION = (
    Field("is_in_force", FLAG, "Whether this is the day's latest version."),
    Field("providing_zone", TEXT, "The side of the border that the reserve comes from."),
    Field("receiving_zone", TEXT, "The side of the border that the reserve is held for."),
    Field("clearing_price_eur_per_mw_h", NUMBER, "The zone's marginal price."),
    Field("imported_mw", NUMBER, "Reserve that the zone receives, transit included."),
    Field("exported_mw", NUMBER, "Reserve that the zone passes to others, transit included."),
    Field("needs_fall_back", FLAG, "Whether demand is left unmet (Nordic Art. 7(4))."),
)

_LIMITS = (
    Field("raised_mw", NUMBER, "Capacity allocated above the default limit."),
    Field("first_day", DATE, "The period's first delivery day."),
    Field("last_day", DATE, "The period's last delivery day."),
    Field("structural_window_days", INTEGER, "Length of the window that ends on `last_day`."),
    Field("raised_day_count", COUNT, "Days of the window on which the present default rose."),
    Field("proposed_limit_share", NUMBER, "The default after a step (Nordic Art. 5(1)(c))."),
    Field("previous_limit_share", NUMBER, "The default limit of the period before."),
    Field("raised_time_share", NUMBER, "Share of the time in which scarcity raised the limit."),
    Field("mean_added_mw", NUMBER, "Mean allocation between the earlier and a higher default."),
    Field("added_value_eur", NUMBER, "The allocation above the earlier default, at its price."),
)

_SURPLUS = (
    Field("income_share", NUMBER, "The zone's share of the border's congestion income."),
    Field("zone_congestion_income_eur", NUMBER, "The zone's part of the congestion income."),
    Field("bid_cost_eur", NUMBER, "The zone's accepted bids, at their own prices."),
    Field("bid_cost_alone_eur", NUMBER, "The bids taken with no exchange, at their own prices."),
    Field("procurement_cost_eur", NUMBER, "What the TSO pays providers and other TSOs, net."),
    Field("procurement_cost_alone_eur", NUMBER, "What the zone's TSO would pay with no exchange."),
    Field(
        "procurement_cost_reduction_eur",
        NUMBER,
        "What the TSO pays less than with no exchange, where it might also get less.",
    ),
    Field("avoided_shortfall_mw", NUMBER, "Demand that only the exchange meets."),
    Field(
        "avoided_shortfall_eur",
        NUMBER,
        "Demand that only the exchange meets, at the technical price limit.",
    ),
    Field("tso_surplus_eur", NUMBER, "Met demand at the technical price limit, less its cost."),
    Field("provider_surplus_eur", NUMBER, "What providers earn above the prices of their bids."),
    Field("balancing_surplus_eur", NUMBER, "Surplus of TSOs and providers, and congestion income."),
    Field("tso_gain_eur", NUMBER, "The TSO's surplus less that with no exchange."),
    Field("provider_gain_eur", NUMBER, "The providers' surplus less that with no exchange."),
    Field("balancing_gain_eur", NUMBER, "The gains of TSO and providers, and congestion income."),
    Field("forecast_day_ahead_cost_eur", NUMBER, "Capacity taken from energy, at its forecast."),
    Field("actual_day_ahead_cost_eur", NUMBER, "Capacity taken from energy, at the actual spread."),
    Field("forecast_benefit_eur", NUMBER, "The balancing gain less the forecast day-ahead cost."),
    Field("actual_benefit_eur", NUMBER, "The balancing gain less the actual day-ahead cost."),
)

_SETTLEMENT = (
    Field("paid_price_eur_per_mw_h", NUMBER, "What the bid earns: its zone's price, or its own."),
    Field("provider_payment_eur", NUMBER, "What the TSO pays the providers in its zone."),
    Field("import_payment_eur", NUMBER, "What the TSO pays for imports and for their capacity."),
    Field("export_revenue_eur", NUMBER, "What the TSO is paid for exports, at its zone's price."),
    Field(
        "tso_settlement_eur", NUMBER, "Export revenue less import payment. Positive is received."
    ),
    Field("is_flow_based", FLAG, "Whether both zones of the border are in a flow-based domain."),
    Field("taken_mw", NUMBER, "Capacity kept from the day-ahead market, needed or not."),
    Field("unused_mw", NUMBER, "Firm capacity that was not used, and so free for faster products."),
    Field("forgone_income_eur", NUMBER, "What balancing's capacity would have earned day-ahead."),
    Field("lost_border_income_eur", NUMBER, "The border's flow for balancing times its spread."),
    Field("is_estimate", FLAG, "Whether shadow prices of forecast order books were used."),
    Field("adjustment_factor", NUMBER, "Scales the income forgone (HCZCAM Art. 24(2))."),
    Field("compensation_eur", NUMBER, "Adjusted income forgone less that earned, and at least 0."),
    Field("border_compensation_eur", NUMBER, "The border's part of the compensation."),
    Field("joined_on", DATE, "The day on which the paying TSO joined the platform."),
    Field("paying_tso", TEXT, "The TSO that joins."),
    Field("paid_tso", TEXT, "The member that it pays. Null where a founder pays for the platform."),
    Field("platform_cost_share", NUMBER, "The payment, as a share of the platform's cost."),
    Field("payment_eur", NUMBER, "The payment."),
    Field("forecast_market", TEXT, "The market whose value was forecast.", ("energy", "balancing")),
    Field("mean_forecast_eur_per_mw_h", NUMBER, "Mean forecast value of a MW of capacity."),
    Field("mean_actual_eur_per_mw_h", NUMBER, "Mean actual value of a MW of capacity."),
    Field("mae_eur_per_mw_h", NUMBER, "Mean absolute error of the forecast."),
    Field("bias_eur_per_mw_h", NUMBER, "Mean of the forecast less the actual value."),
)

FIELDS = _ALLOCATION + _LIMITS + _SURPLUS + _SETTLEMENT
