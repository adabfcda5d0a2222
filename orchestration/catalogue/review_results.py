"""What the review's solvers store (BZR Art. 6 to 11). An MTU is one hour, so MW are also MWh."""

from orchestration.catalogue.schema import FLAG, NUMBER, NUMBERS, TEXT, TIMESTAMP, Field, table

FIELDS = (
    Field("region", TEXT, "A flow-based capacity calculation region."),
    Field("hub", TEXT, "A zone or an HVDC link that has a PTDF."),
    Field("hub_kind", TEXT, "What the hub is.", ("zone", "link")),
    Field("cne", TEXT, "A critical network element."),
    Field(
        "direction",
        TEXT,
        "For a CNEC, along or against the element. For a reserve, up or down.",
        ("direct", "opposite", "up", "down"),
    ),
    Field("is_cross_zonal", FLAG, "Whether the element is on a border, or in series with one."),
    Field("fmax_mw", NUMBER, "Maximum flow (BZR Art. 6(9))."),
    Field("frm_mw", NUMBER, "Flow reliability margin (BZR Art. 6(10))."),
    Field("fref_mw", NUMBER, "Flow in the base case."),
    Field("f0_all_mw", NUMBER, "Flow without any commercial exchange (BZR Art. 6(13))."),
    Field("f0_ccr_mw", NUMBER, "Flow without the region's exchanges (BZR Art. 6(15))."),
    Field("amr_mw", NUMBER, "Adjustment for minimum RAM (BZR Art. 6(14))."),
    Field("ram_mw", NUMBER, "Remaining available margin of a CNEC."),
    Field("ptdfs", NUMBERS, "The PTDF of each hub, in the order of `hubs.position`."),
    Field("market_flow_mw", NUMBER, "Flow that the market's exchanges cause; at most the RAM."),
    Field("shadow_price_eur_per_mw", NUMBER, "What one more MW of the limit would save."),
    Field("border_kind", TEXT, "How the border is allocated.", ("flow_based", "ntc", "hvdc")),
    Field("exchange_mw", NUMBER, "Scheduled exchange from `from_zone` to `to_zone`, or minus it."),
    Field("forward_ntc_mw", NUMBER, "Capacity from `from_zone` to `to_zone`. Null if flow-based."),
    Field("backward_ntc_mw", NUMBER, "Capacity from `to_zone` to `from_zone`. Null if flow-based."),
    Field("price_eur_per_mwh", NUMBER, "Energy price."),
    Field("net_position_mw", NUMBER, "Exports less imports in the market."),
    Field("net_position_after_redispatch_mw", NUMBER, "Exports less imports after redispatch."),
    Field("load_shedding_mw", NUMBER, "Load that the market or the nodal run leaves unserved."),
    Field("load_shedding_after_redispatch_mw", NUMBER, "All load unserved after redispatch."),
    Field("spill_mw", NUMBER, "Must-run output that cannot be placed."),
    Field("spill_after_redispatch_mw", NUMBER, "All must-run output spilled after redispatch."),
    Field("spill_cost_eur", NUMBER, "The penalty on spilled output, booked to producers."),
    Field("utility_eur", NUMBER, "Value of the demand supplied (BZR Art. 7(6)(b))."),
    Field("available_mw", NUMBER, "Highest output in the MTU."),
    Field("market_mw", NUMBER, "Output in the market. Negative while a store charges."),
    Field("after_redispatch_mw", NUMBER, "Output after redispatch."),
    Field("output_mw", NUMBER, "Output in the nodal run. Negative while a store charges."),
    Field("generation_cost_eur", NUMBER, "Cost of output and starts; no mark-ups or shed load."),
    Field("redispatch_cost_eur", NUMBER, "Cost that redispatch adds, with mark-ups and shed load."),
    Field("markup_cost_eur", NUMBER, "The part of the redispatch cost that is mark-up."),
    Field("level_mwh", NUMBER, "A store's level at the end of the MTU. Null for a generator."),
    Field("level_after_redispatch_mwh", NUMBER, "A store's `level_mwh` after redispatch."),
    Field("flow_mw", NUMBER, "Physical flow, positive from `from_node` to `to_node`."),
    Field("flow_after_redispatch_mw", NUMBER, "Physical flow after redispatch."),
    Field("limit_mw", NUMBER, "Rating less FRM (BZR Art. 8(4)). Null if not monitored."),
    Field("excess_mw", NUMBER, "By how much the flow exceeds its limit."),
    Field("stage", TEXT, "The dispatch that the row describes.", ("market", "redispatch", "nodal")),
    Field("allocated_flow_mw", NUMBER, "The part of the flow that exchanges between zones cause."),
    Field(
        "internal_flow_mw", NUMBER, "The part of the flow that trade in the element's zone causes."
    ),
    Field("loop_flow_mw", NUMBER, "The part of the flow that trade inside other zones causes."),
    Field("phase_shifter_flow_mw", NUMBER, "The part of the flow that phase shifters cause."),
    Field(
        "zone_flows_mw",
        NUMBERS,
        "Internal or loop flow by the zone that causes it, in the order of `hubs.position`.",
    ),
    Field("step", TEXT, "Step of the chain.", ("capacity", "market", "redispatch", "nodal")),
    Field("period_start_utc", TIMESTAMP, "First MTU of the period solved."),
    Field(
        "status", TEXT, "How the solve ended.", ("optimal", "within_gap", "work_limit", "relaxed")
    ),
    Field(
        "objective_eur",
        NUMBER,
        "The cost that the solve minimised. In a review it includes shed load and mark-ups. In "
        "an allocation it is that of the bids and of the capacity taken from energy.",
    ),
    Field("bound_eur", NUMBER, "Proven lower bound on the objective."),
    Field("seconds", NUMBER, "Time on the clock."),
)

_NODAL = "scenario climate_year"
_CASE = f"{_NODAL} configuration"
_OUTAGE = "contingency? contingency_kind?"

TABLES = (
    table(
        "hubs",
        "The order of the lists `ptdfs` and `zone_flows_mw`: zones first, then HVDC links.",
        key=f"{_CASE} week position",
        values="hub hub_kind",
    ),
    table(
        "cnec_results",
        "The flow-based domain and its use. Every figure counts in the row's direction.",
        key=f"{_CASE} mtu_start_utc region cne kind {_OUTAGE} direction",
        values="is_cross_zonal fmax_mw frm_mw fref_mw f0_all_mw f0_ccr_mw amr_mw ram_mw ptdfs "
        "market_flow_mw shadow_price_eur_per_mw min_maczt_share? min_ram_share?",
    ),
    table(
        "border_results",
        "Exchanges, one row per border with its zones in alphabetical order.",
        key=f"{_CASE} mtu_start_utc from_zone to_zone border_kind",
        values="exchange_mw forward_ntc_mw? backward_ntc_mw? forward_ntc_method? "
        "backward_ntc_method?",
    ),
    table(
        "zone_results",
        "Prices and net positions.",
        key=f"{_CASE} mtu_start_utc zone",
        values="price_eur_per_mwh net_position_mw net_position_after_redispatch_mw",
    ),
    table(
        "unit_results",
        "Each unit in the market and after redispatch.",
        key=f"{_CASE} mtu_start_utc unit kind",
        values="available_mw market_mw after_redispatch_mw generation_cost_eur "
        "redispatch_cost_eur markup_cost_eur level_mwh? level_after_redispatch_mwh? on_share? "
        "on_after_redispatch_share?",
    ),
    table(
        "node_results",
        "Each node's load, shedding and spill, and what their change in redispatch costs.",
        key=f"{_CASE} mtu_start_utc node",
        values="load_mw load_shedding_mw load_shedding_after_redispatch_mw spill_mw "
        "spill_after_redispatch_mw utility_eur spill_cost_eur redispatch_cost_eur "
        "demand_response_mw demand_response_after_redispatch_mw elastic_response_mw",
    ),
    table(
        "element_flows",
        "Flows in the N state on every line, transformer and link.",
        key=f"{_CASE} mtu_start_utc element kind",
        values="limit_mw? flow_mw flow_after_redispatch_mw shift_deg? shift_after_redispatch_deg? "
        "flow_offset_mw?",
    ),
    table(
        "violations",
        "Overloads after each stage. Kind `island` is a synchronous area that is out of balance.",
        key=f"{_NODAL} configuration? stage mtu_start_utc element kind {_OUTAGE}",
        values="flow_mw limit_mw excess_mw",
    ),
    table(
        "flow_parts",
        "Flows and their parts, which count along the flow (BZR Art. 10): every monitored "
        "element in N, every CNEC, and each overloaded element under its worst contingency.",
        key=f"{_CASE} stage mtu_start_utc element kind {_OUTAGE}",
        values="direction fmax_mw flow_mw allocated_flow_mw internal_flow_mw loop_flow_mw "
        "phase_shifter_flow_mw zone_flows_mw",
    ),
    table(
        "nodal_node_results",
        "Each node in the nodal run.",
        key=f"{_NODAL} mtu_start_utc node",
        values="price_eur_per_mwh load_mw load_shedding_mw spill_mw utility_eur spill_cost_eur "
        "demand_response_mw elastic_response_mw",
    ),
    table(
        "nodal_unit_results",
        "Each unit in the nodal run.",
        key=f"{_NODAL} mtu_start_utc unit kind",
        values="output_mw generation_cost_eur level_mwh? on_share?",
    ),
    table(
        "nodal_flows",
        "Flows in the N state of the nodal run.",
        key=f"{_NODAL} mtu_start_utc element kind",
        values="limit_mw? flow_mw shift_deg? flow_offset_mw?",
    ),
    table(
        "nodal_constraints",
        "The limits that have a shadow price in the nodal run.",
        key=f"{_NODAL} mtu_start_utc element kind {_OUTAGE} direction",
        values="limit_mw shadow_price_eur_per_mw",
    ),
    table(
        "solves",
        "Each optimisation. Redispatch has a row only for a day with a violation.",
        key=f"{_NODAL} configuration? step period_start_utc",
        values="status objective_eur bound_eur seconds",
    ),
    table(
        "solver_notes",
        "Whatever the solvers assumed, left out or fell back on.",
        key=f"{_NODAL} configuration? week topic subject message",
    ),
)
