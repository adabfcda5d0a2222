"""Liquidity, concentration, competition and price signals (BZR Art. 15(6) to 15(10))."""

from orchestration.catalogue.schema import FLAG, NUMBER, TEXT, Field, table

LIQUIDITY_FIGURES = (
    Field("traded_mwh_per_year", NUMBER, "Volume of trade in organised and other markets."),
    Field("bid_ask_spread_eur_per_mwh", NUMBER, "Mean of the lowest bid-ask spread per period."),
    Field("churn_ratio", NUMBER, "Traded volume over consumption."),
    Field("retailer_count", NUMBER, "Number of retailers."),
)

FIELDS = (
    Field("owner", TEXT, "The firm that controls a unit, or a part of it."),
    Field("owner_share", NUMBER, "The owner's share of the unit."),
    Field(
        "timeframe",
        TEXT,
        "The market timeframe: before day-ahead, or from then on.",
        ("long_term", "short_term"),
    ),
    Field(
        "liquidity",
        TEXT,
        "The study's conclusion against the status quo. Null for the status quo.",
        ("better", "same", "worse"),
    ),
    Field("liquidity_reason", TEXT, "The study, and why it concludes so."),
    *LIQUIDITY_FIGURES,
    Field("hhi_points", NUMBER, "Mean HHI of the zone's hourly price area, from 0 to 10,000."),
    Field("rsi_ratio", NUMBER, "Mean Residual Supply Index of each hour's largest firm."),
    Field("pivotal_time_share", NUMBER, "PSI: share of the time with an RSI below 1."),
    Field("other_configuration", TEXT, "The configuration of `other_zone`."),
    Field("other_zone", TEXT, "The zone that `zone` is compared with."),
    Field("has_common_node", FLAG, "Whether the two zones overlap."),
    Field(
        "monthly_correlation",
        NUMBER,
        "Correlation of monthly mean prices. Null under three months.",
    ),
    Field("hourly_correlation", NUMBER, "Correlation of hourly prices. Null if one is constant."),
    Field("mean_absolute_ptdf", NUMBER, "Mean absolute zone-to-zone PTDF over CNECs and MTUs."),
    Field("is_new_zone", FLAG, "Whether no zone of the status quo has the same nodes."),
    Field("mean_volume_mw", NUMBER, "Mean energy injected plus withdrawn in the nodal run."),
    Field("zonal_correlation", NUMBER, "Correlation of the area's mean nodal and zonal price."),
    Field(
        "status_quo_correlation",
        NUMBER,
        "Correlation of the area's mean nodal price with its price in the status quo.",
    ),
)

INPUTS = (
    table(
        "unit_owners",
        "Who owns each unit (BZR Art. 15(7)). Empty where no ownership is given.",
        key="scenario unit kind owner",
        values="owner_share",
    ),
    table(
        "liquidity_studies",
        "What outside studies found on liquidity and transaction costs (BZR Art. 15(6)).",
        key="scenario configuration timeframe",
        values="liquidity? liquidity_reason? "
        + " ".join(f"{field.name}?" for field in LIQUIDITY_FIGURES),
    ),
)
