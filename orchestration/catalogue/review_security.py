"""Load flow, topology and samples of the year (BZR Art. 4(2)(f), 8(2), 9(12) to 9(15), 11(8))."""

from orchestration.catalogue.schema import COUNT, DATE, FLAG, INTEGER, NUMBER, TEXT, Field, table

FIELDS = (
    Field("resistance_pu", NUMBER, "Series resistance, per unit of 1 MVA. Null if not read."),
    Field("shunt_conductance_pu", NUMBER, "Shunt conductance, per unit of 1 MVA. Null is none."),
    Field("shunt_susceptance_pu", NUMBER, "Shunt susceptance, per unit of 1 MVA. Null is none."),
    Field("tap_ratio", NUMBER, "Off-nominal ratio, which the susceptance includes. Null is 1."),
    Field("is_tapped_at_to_node", FLAG, "Whether the tap is at `to_node`. Null is no."),
    Field("is_closed", FLAG, "Whether the branch is in service. An open one carries nothing."),
    Field("reason", TEXT, "Why the TSO makes the change."),
    Field("representative_day", DATE, "The day whose redispatch stands for this day's."),
    Field("representative_week", INTEGER, "The week whose nodal run stands for this week's."),
    Field("is_simulated", FLAG, "Whether redispatch was optimised on the day itself."),
    Field("represented_day_count", COUNT, "The days that this one stands for; 0 if not simulated."),
    Field("represented_week_count", COUNT, "The weeks that this one's nodal run stands for."),
    Field(
        "availability_formula",
        TEXT,
        "What the cost follows: upward energy (BZR Art. 9(14)) or its hourly peak (9(15)).",
        ("energy", "peak"),
    ),
    Field("historical_cost_eur", NUMBER, "Cost of keeping units available in the historical year."),
    Field("historical_upward_mwh", NUMBER, "Upward redispatch in the historical year."),
    Field("historical_peak_mw", NUMBER, "Highest hourly upward redispatch in the historical year."),
    Field("peak_upward_mw", NUMBER, "Highest hourly upward redispatch."),
    Field("availability_cost_eur_per_year", NUMBER, "Cost of keeping units available."),
    Field(
        "availability_cost_change_eur_per_year",
        NUMBER,
        "Rise in the cost of keeping units available. Null if no history is given.",
    ),
)

INPUTS = (
    table(
        "topology_changes",
        "Branches opened or closed (BZR Art. 4(2)(f)). A null configuration stands for all and for "
        "the nodal run, and a configuration's own row overrides it. An open branch has a flow of "
        "0 and no limit, and drops out of every contingency.",
        key="scenario configuration? element kind",
        values="is_closed reason?",
    ),
    table(
        "representative_days",
        "Each day's representative (BZR Art. 9(12)); empty where every day is simulated. A day "
        "that is not its own representative is not redispatched: its stored figures after "
        "redispatch repeat the market's, overloads included, and are not published.",
        key="scenario climate_year day",
        values="representative_day",
    ),
    table(
        "representative_weeks",
        "Each week's representative (BZR Art. 11(8)); empty where every week is simulated. Only a "
        "week that is its own representative has a nodal run. After a gap it starts afresh, from "
        "the storage levels of the run over the year.",
        key="scenario climate_year week",
        values="representative_week",
    ),
    table(
        "redispatch_history",
        "What keeping units available for redispatch cost in the latest full year (BZR Art. 9(14), "
        "9(15)).",
        key="scenario country",
        values="availability_formula historical_cost_eur historical_upward_mwh? "
        "historical_peak_mw?",
    ),
)
