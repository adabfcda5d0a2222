"""The inputs of a balancing platform, as every reader delivers them.

A row holds for `mtu_minutes` from its start. What is missing has no row: it is never a zero.
"""

from orchestration.catalogue.schema import (
    DATE,
    FLAG,
    INTEGER,
    NUMBER,
    TEXT,
    TIMESTAMP,
    Field,
    table,
)

FIELDS = (
    Field("delivery_day", DATE, "The CET/CEST day of delivery, of 23, 24 or 25 hours."),
    Field("mtu_minutes", INTEGER, "Length of the MTU: 15, 30 or 60."),
    Field("product", TEXT, "Standard balancing capacity product.", ("aFRR", "mFRR", "RR")),
    Field("demand_mw", NUMBER, "Balancing capacity that the zone's TSO needs."),
    Field("bid", TEXT, "A bid's name. It may recur in other MTUs."),
    Field("mtu_end_utc", TIMESTAMP, "End of the bid's period. Null for one MTU."),
    Field("is_block", FLAG, "Whether the same MW must be taken in every MTU of the period."),
    Field("volume_mw", NUMBER, "Volume offered."),
    Field("min_volume_mw", NUMBER, "The least that can be taken. The volume, if indivisible."),
    Field("price_eur_per_mw_h", NUMBER, "Price of balancing capacity."),
    Field(
        "exclusive_group",
        TEXT,
        "Of a group, at most one bid is taken in an MTU, and at most one block in a day.",
    ),
    Field("linked_group", TEXT, "A group's bids of one MTU are taken to the same share."),
    Field("parent_bid", TEXT, "A bid is taken to no greater share than this one, in each MTU."),
    Field("used_mw", NUMBER, "Allocated capacity that balancing energy really used."),
    Field("curtailed_capacity_mw", NUMBER, "The border's whole capacity after a curtailment."),
    Field("requested_by", TEXT, "The TSO that asked for the curtailment (Nordic Art. 9(6))."),
    Field("order_id", TEXT, "An energy order's name. It may recur in other MTUs."),
    Field("side", TEXT, "Whether the order buys or sells energy.", ("buy", "sell")),
    Field("cnec", TEXT, "A critical network element with its contingency and direction."),
    Field("ptdf", NUMBER, "The flow on the CNEC for each MW of the zone's net position."),
    Field("forecast_factor", TEXT, "The name of a factor that may explain prices."),
    Field("factor_value", NUMBER, "The factor's value, as known before gate closure."),
)

_MTU = "delivery_day mtu_start_utc"
_BORDER = f"{_MTU} from_zone to_zone"

TABLES = (
    table(
        "platform_borders",
        "Both directions of each border of the platform.",
        key="from_zone to_zone",
    ),
    table(
        "day_ahead_prices",
        "Day-ahead prices.",
        key=f"{_MTU} zone",
        values="mtu_minutes price_eur_per_mwh",
    ),
    table(
        "border_capacities",
        "Cross-zonal capacity calculated for the day-ahead timeframe.",
        key=_BORDER,
        values="mtu_minutes capacity_mw",
    ),
    table(
        "reserve_demand",
        "TSO demand for balancing capacity.",
        key=f"{_MTU} zone product direction",
        values="mtu_minutes demand_mw",
    ),
    table(
        "bids",
        "Balancing capacity bids. A bid lies within one delivery day.",
        key=f"{_MTU} bid",
        values="mtu_end_utc? is_block zone product direction volume_mw min_volume_mw "
        "price_eur_per_mw_h exclusive_group? linked_group? parent_bid?",
    ),
    table(
        "used_capacities",
        "The use of allocated capacity (Nordic Art. 12(2)(a)).",
        key=f"{_BORDER} product direction",
        values="mtu_minutes used_mw",
    ),
    table(
        "curtailments",
        "Capacity lost to force majeure or an emergency (Nordic Art. 9(3)).",
        key=_BORDER,
        values="mtu_minutes curtailed_capacity_mw requested_by?",
    ),
    table(
        "forecast_factors",
        "Further factors for the backtest, such as forecast wind (Nordic Art. 6(4)(d)).",
        key=f"{_MTU} zone forecast_factor",
        values="mtu_minutes factor_value",
    ),
    table(
        "energy_orders",
        "The actual day-ahead order books, as divisible steps. `exclusive_group` and `parent_bid` "
        "link an order to balancing bids.",
        key=f"{_MTU} order_id",
        values="mtu_minutes zone side volume_mw price_eur_per_mwh exclusive_group? parent_bid?",
    ),
    table(
        "flow_based_cnecs",
        "The constraints of the day-ahead flow-based domain.",
        key=f"{_MTU} cnec",
        values="mtu_minutes ram_mw",
    ),
    table(
        "flow_based_ptdfs",
        "The zone-to-slack PTDFs of each constraint, for the platform's zones in the domain.",
        key=f"{_MTU} cnec zone",
        values="ptdf",
    ),
    table(
        "refused_inputs",
        "Input that clashes or cannot be used. Its rows are left out, and a day that needs them "
        "is refused with this message.",
        key="delivery_day role zone? message",
    ),
)
