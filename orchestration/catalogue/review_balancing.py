"""Welfare in the balancing timeframe of a review (BZR Art. 15(15)(a))."""

from orchestration.catalogue.schema import NUMBER, Field, table

FIELDS = (
    Field("upward_need_mw", NUMBER, "Upward reserve that is needed."),
    Field("downward_need_mw", NUMBER, "Downward reserve that is needed."),
    Field("upward_held_mw", NUMBER, "Upward reserve that units here hold, for any zone."),
    Field("downward_held_mw", NUMBER, "Downward reserve that units here hold, for any zone."),
    Field("displaced_reserve_mw", NUMBER, "Reserve held in room that redispatch uses too."),
    Field("reservation_cost_eur", NUMBER, "Opportunity cost of the reserve that is held."),
    Field("forgone_trade_eur", NUMBER, "Day-ahead welfare given up to exchange reserves."),
    Field("missing_reserve_cost_eur", NUMBER, "What the need that is not met counts for."),
    Field("activation_cost_eur", NUMBER, "Mean cost of imbalances. Null if none are given."),
    Field("reservation_cost_eur_per_year", NUMBER, "Opportunity cost of reserves in a year."),
    Field(
        "forgone_trade_eur_per_year", NUMBER, "Day-ahead welfare given up for reserves in a year."
    ),
    Field("missing_reserve_cost_eur_per_year", NUMBER, "What unmet need counts for in a year."),
    Field("activation_cost_eur_per_year", NUMBER, "Cost of imbalances. Null if none are given."),
    Field("balancing_cost_eur_per_year", NUMBER, "The sum of the costs of balancing."),
    Field("displaced_reserve_share", NUMBER, "Of the reserve held, what redispatch uses too."),
)

RESULTS = (
    table(
        "balancing_costs",
        "Reserves and their costs in each zone's part of a country (BZR Art. 15(15)(a)).",
        key="scenario climate_year configuration mtu_start_utc zone country",
        values="upward_need_mw downward_need_mw upward_held_mw downward_held_mw "
        "missing_reserve_mw displaced_reserve_mw reservation_cost_eur forgone_trade_eur "
        "missing_reserve_cost_eur activation_cost_eur?",
    ),
)
