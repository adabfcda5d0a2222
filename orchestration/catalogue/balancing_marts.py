"""Columns that dbt derives from the allocations, for their marts and publication tables."""

from orchestration.catalogue.schema import COUNT, DATE, FLAG, INTEGER, NUMBER, TEXT, Field

_ALLOCATION = (
    Field("is_in_force", FLAG, "Whether this is the day's latest version."),
    Field("providing_zone", TEXT, "The side of the border that the reserve comes from."),
    Field("receiving_zone", TEXT, "The side of the border that the reserve is held for."),
    Field("clearing_price_eur_per_mw_h", NUMBER, "The zone's price, which accepted bids earn."),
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
    Field("added_value_eur", NUMBER, "That allocation at the price of capacity."),
)

_SURPLUS = (
    Field("income_share", NUMBER, "The zone's share of the border's congestion income."),
    Field("zone_congestion_income_eur", NUMBER, "The zone's part of the congestion income."),
    Field("bid_cost_eur", NUMBER, "The zone's accepted bids, at their own prices."),
    Field("bid_cost_alone_eur", NUMBER, "The bids taken with no exchange, at their own prices."),
    Field("procurement_cost_eur", NUMBER, "All reserve held for the zone, at the zone's price."),
    Field("procurement_cost_alone_eur", NUMBER, "What the zone's TSO would pay with no exchange."),
    Field(
        "procurement_cost_reduction_eur",
        NUMBER,
        "What the TSO pays less than with no exchange, where it might also get less.",
    ),
    Field("avoided_shortfall_mw", NUMBER, "Demand that only the exchange meets."),
    Field("avoided_shortfall_eur", NUMBER, "That demand at the technical price limit."),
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

FIELDS = _ALLOCATION + _LIMITS + _SURPLUS
