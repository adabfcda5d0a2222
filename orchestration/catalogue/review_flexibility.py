"""Commitment, demand response, reserves and remedial actions (BZR Art. 4(3) to 4(6), 9)."""

from orchestration.catalogue.schema import FLAG, INTEGER, NUMBER, TEXT, Field, table

FIELDS = (
    Field("ramp_up_mw_per_h", NUMBER, "Largest rise of output in an hour. Null if unlimited."),
    Field("ramp_down_mw_per_h", NUMBER, "Largest fall of output in an hour. Null if unlimited."),
    Field("is_fixed_in_redispatch", FLAG, "Whether redispatch may not move it. Null is no."),
    Field("holds_reserves", FLAG, "Whether the unit can hold reserves. Null is no."),
    Field("min_stable_mw", NUMBER, "Lowest output while the unit is on."),
    Field("min_stable_series", TEXT, "The series that multiplies `min_stable_mw`."),
    Field("start_cost_eur", NUMBER, "Cost of a start."),
    Field("stop_cost_eur", NUMBER, "Cost of a stop."),
    Field("no_load_cost_eur_per_h", NUMBER, "Cost of being on, whatever the output."),
    Field("min_up_hours", INTEGER, "How long the unit stays on after a start."),
    Field("min_down_hours", INTEGER, "How long the unit stays off after a stop."),
    Field("start_up_hours", INTEGER, "Time from the order to start until output begins."),
    Field("shut_down_hours", INTEGER, "Time from the end of output until a start can begin."),
    Field("start_ramp_mw", NUMBER, "Highest output in the MTU of a start. Null if unlimited."),
    Field("stop_ramp_mw", NUMBER, "Highest output in the MTU before a stop. Null if unlimited."),
    Field("is_initially_on", FLAG, "Whether the unit is on before the first MTU."),
    Field("initial_hours", INTEGER, "How long it has been on, or off, before the first MTU."),
    Field("max_response_mw", NUMBER, "Most load that can respond (BZR Art. 4(5)(f))."),
    Field("max_response_series", TEXT, "The series that multiplies `max_response_mw`."),
    Field("activation_price_eur_per_mwh", NUMBER, "Price from which the load responds."),
    Field("max_duration_hours", INTEGER, "Most consecutive MTUs of response. Null if unlimited."),
    Field("max_daily_energy_mwh", NUMBER, "Most energy that responds a day. Null if unlimited."),
    Field("area", TEXT, "A country, or a market node."),
    Field("reserve", TEXT, "A type of reserve.", ("FCR", "FRR", "RR")),
    Field("reserve_mw", NUMBER, "Reserve that the area requires."),
    Field("reserve_series", TEXT, "The series that multiplies `reserve_mw`."),
    Field("min_shift_deg", NUMBER, "Lowest angle of a phase shifter. Null if it is not moved."),
    Field("max_shift_deg", NUMBER, "Highest angle of a phase shifter. Null if it is not moved."),
    Field("on_share", NUMBER, "1 if on, 0 if off, between if relaxed. Null if not committed."),
    Field("on_after_redispatch_share", NUMBER, "A unit's `on_share` after redispatch."),
    Field("demand_response_mw", NUMBER, "Load that explicit demand response gives up."),
    Field("demand_response_after_redispatch_mw", NUMBER, "All demand response after redispatch."),
    Field("elastic_response_mw", NUMBER, "Load given up through elasticity; negative if added."),
    Field("held_mw", NUMBER, "Reserve that units can give, up to what is required."),
    Field("shift_deg", NUMBER, "A phase shifter's angle. Null for other elements."),
    Field("shift_after_redispatch_deg", NUMBER, "A phase shifter's angle after redispatch."),
    Field("flow_offset_mw", NUMBER, "What losses or AC add to the DC flow. Null under plain DC."),
    Field(
        "action_kind",
        TEXT,
        "What a curative action moves.",
        ("line", "transformer", "link", "generator", "demand_response", "shedding"),
    ),
    Field("action", TEXT, "The phase shifter, link, unit or node that a curative action moves."),
    Field("change_mw", NUMBER, "Change of a link's flow or of an injection. Null for a shifter."),
    Field("change_deg", NUMBER, "Change of a phase shifter's angle. Null for other actions."),
)

INPUTS = (
    table(
        "commitments",
        "The generators that are switched on and off. Their `min_output_mw` is must-run.",
        key="scenario unit",
        values="min_stable_mw min_stable_series? start_cost_eur stop_cost_eur "
        "no_load_cost_eur_per_h min_up_hours min_down_hours start_up_hours shut_down_hours "
        "start_ramp_mw? stop_ramp_mw? is_initially_on initial_hours",
    ),
    table(
        "demand_response",
        "Explicit demand response: a part of its node's load.",
        key="scenario unit",
        values="node max_response_mw max_response_series? activation_price_eur_per_mwh "
        "max_duration_hours? max_daily_energy_mwh? is_fixed_in_redispatch?",
    ),
    table(
        "reserves",
        "Reserve requirements (BZR Art. 4(3)).",
        key="scenario area reserve direction",
        values="reserve_mw reserve_series?",
    ),
)

_RUN = "scenario climate_year configuration?"

RESULTS = (
    table(
        "demand_response_results",
        "Each unit of explicit demand response after each stage.",
        key=f"{_RUN} stage mtu_start_utc unit",
        values="available_mw demand_response_mw",
    ),
    table(
        "reserve_results",
        "FCR, FRR and RR together, after each stage.",
        key=f"{_RUN} stage mtu_start_utc area direction",
        values="reserve_mw held_mw",
    ),
    table(
        "node_scopes",
        "The scope within which each node's redispatch is perfectly coordinated (BZR Art. 9(10)).",
        key="scenario climate_year configuration week node",
        values="scope",
    ),
    table(
        "curative_actions",
        "What redispatch plans to change once a contingency has happened (BZR Art. 9(2)).",
        key="scenario climate_year configuration mtu_start_utc contingency contingency_kind "
        "action action_kind",
        values="change_mw? change_deg?",
    ),
)
