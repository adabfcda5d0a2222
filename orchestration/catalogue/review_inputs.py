"""The inputs of a review, as every reader delivers them (BZR Art. 4).

A quantity that varies in time is a constant times a named row set of `series`, so that many units
can share one profile. Where the `_series` column is null, the constant holds in every MTU.
"""

from orchestration.catalogue.schema import DATE, FLAG, INTEGER, NUMBER, TEXT, Field, table

FIELDS = (
    Field("climate_year", INTEGER, "The weather year; for a PyPSA network, its first MTU's year."),
    Field("weight", NUMBER, "Relative weight."),
    Field("day", DATE, "A block of 24 MTUs counted from the first, named by its first date."),
    Field("week", INTEGER, "A block of 168 MTUs counted from the first, from 1."),
    Field("configuration", TEXT, "A bidding zone configuration: a column of the zones table."),
    Field("is_status_quo", FLAG, "Whether the configuration holds today's zones."),
    Field("position", INTEGER, "Place in a list, from 1."),
    Field("node", TEXT, "A bus of the grid."),
    Field("country", TEXT, "Country, as its two-letter ISO code."),
    Field("market_node", TEXT, "ENTSO-E's market node, such as `DE00`."),
    Field("voltage_kv", NUMBER, "Nominal voltage. A transformer counts at its lower one."),
    Field("longitude_deg", NUMBER, "Longitude, WGS 84."),
    Field("latitude_deg", NUMBER, "Latitude, WGS 84."),
    Field("element", TEXT, "A network element. Its name is unique within its kind."),
    Field(
        "kind",
        TEXT,
        "The kind of the element or unit that the row names.",
        ("line", "transformer", "link", "generator", "storage", "island"),
    ),
    Field("from_node", TEXT, "The node that a positive flow leaves."),
    Field("to_node", TEXT, "The node that a positive flow reaches."),
    Field("susceptance_mw_per_rad", NUMBER, "Flow per radian of angle difference: 1 / reactance."),
    Field("phase_shift_deg", NUMBER, "Flow is susceptance x (from angle - to angle - this shift)."),
    Field("rating_mw", NUMBER, "Thermal rating. Null only where the element is not monitored."),
    Field("rating_series", TEXT, "The series that multiplies `rating_mw`."),
    Field("min_flow_mw", NUMBER, "Lowest flow of an HVDC link; negative if it can reverse."),
    Field("min_flow_series", TEXT, "The series that multiplies `min_flow_mw`."),
    Field("max_flow_mw", NUMBER, "Highest flow of an HVDC link."),
    Field("max_flow_series", TEXT, "The series that multiplies `max_flow_mw`."),
    Field("unit", TEXT, "A generator or a store. Its name is unique within its kind."),
    Field("technology", TEXT, "Technology or fuel."),
    Field("capacity_mw", NUMBER, "Installed capacity, or a border's day-ahead capacity."),
    Field("max_output_mw", NUMBER, "Highest output."),
    Field("max_output_series", TEXT, "The series that multiplies `max_output_mw`."),
    Field("min_output_mw", NUMBER, "Lowest output. For a store, minus its charging power."),
    Field("min_output_series", TEXT, "The series that multiplies `min_output_mw`."),
    Field("marginal_cost_eur_per_mwh", NUMBER, "Short-run marginal cost of output."),
    Field("marginal_cost_series", TEXT, "The series that multiplies the marginal cost."),
    Field("co2_t_per_mwh", NUMBER, "Emissions per MWh of output. Null where unknown."),
    Field("forced_outage_share", NUMBER, "Share of the time on forced outage. Null if unknown."),
    Field("repair_hours", NUMBER, "Mean duration of a forced outage. Null if unknown."),
    Field("energy_capacity_mwh", NUMBER, "The most that a store holds."),
    Field("initial_level_mwh", NUMBER, "A store's level before the first MTU and after the last."),
    Field("charge_efficiency_share", NUMBER, "Share of the energy withdrawn that is stored."),
    Field("discharge_efficiency_share", NUMBER, "Share of the energy released that is injected."),
    Field("standing_loss_share", NUMBER, "Share of the level that is lost each hour."),
    Field("inflow_mw", NUMBER, "Natural inflow to a store."),
    Field("inflow_series", TEXT, "The series that multiplies `inflow_mw`."),
    Field("load", TEXT, "A load."),
    Field("load_mw", NUMBER, "Demand before any shedding."),
    Field("load_series", TEXT, "The series that multiplies `load_mw`."),
    Field("series", TEXT, "The name of an hourly series."),
    Field("factor", NUMBER, "The series' value: it multiplies the constant that refers to it."),
    Field("contingency", TEXT, "An outage, named for its element unless listed. Null for N."),
    Field(
        "contingency_kind",
        TEXT,
        "The kind of the element lost, or `multiple`. Null for N.",
        ("line", "transformer", "link", "generator", "multiple"),
    ),
    Field("ntc_mw", NUMBER, "Net transfer capacity from `from_zone` to `to_zone`."),
)

TABLES = (
    table(
        "climate_years",
        "The scenarios and their climate years.",
        key="scenario climate_year",
        values="weight",
    ),
    table(
        "mtus",
        "The hours of the horizon.",
        key="scenario climate_year mtu_start_utc",
        values="day week",
    ),
    table(
        "configurations",
        "The configurations under review, the status quo first.",
        key="configuration",
        values="is_status_quo position",
    ),
    table(
        "nodes",
        "The buses of the grid.",
        key="scenario node",
        values="country market_node? voltage_kv longitude_deg? latitude_deg?",
    ),
    table("node_zones", "Each node's zone.", key="configuration node", values="zone"),
    table(
        "branches",
        "AC lines and transformers.",
        key="scenario element kind",
        values="from_node to_node voltage_kv susceptance_mw_per_rad phase_shift_deg "
        "rating_mw? rating_series? min_shift_deg? max_shift_deg? resistance_pu? "
        "shunt_conductance_pu? shunt_susceptance_pu? tap_ratio? is_tapped_at_to_node?",
    ),
    table(
        "links",
        "HVDC links, without losses.",
        key="scenario element",
        values="from_node to_node min_flow_mw min_flow_series? max_flow_mw max_flow_series?",
    ),
    table(
        "generators",
        "Generating units.",
        key="scenario unit",
        values="node technology capacity_mw max_output_mw max_output_series? min_output_mw "
        "min_output_series? marginal_cost_eur_per_mwh marginal_cost_series? co2_t_per_mwh? "
        "ramp_up_mw_per_h? ramp_down_mw_per_h? is_fixed_in_redispatch? holds_reserves? "
        "forced_outage_share? repair_hours?",
    ),
    table(
        "stores",
        "Reservoirs, pumped hydro and batteries.",
        key="scenario unit",
        values="node technology capacity_mw max_output_mw max_output_series? min_output_mw "
        "min_output_series? marginal_cost_eur_per_mwh marginal_cost_series? energy_capacity_mwh "
        "initial_level_mwh charge_efficiency_share discharge_efficiency_share "
        "standing_loss_share inflow_mw inflow_series? is_fixed_in_redispatch? holds_reserves?",
    ),
    table("loads", "Demand.", key="scenario load", values="node load_mw load_series?"),
    table(
        "series",
        "Hourly series, sorted by time so that a week can be read alone.",
        key="scenario climate_year mtu_start_utc series",
        values="factor",
    ),
    table(
        "contingencies",
        "The outages to study, one row per element lost (BZR Art. 8(3)).",
        key="scenario contingency contingency_kind element kind",
    ),
    table(
        "shift_keys",
        "The user's generation shift keys, where `capacity.gsk` names a file (BZR Art. 6(6)).",
        key="scenario node",
        values="weight",
    ),
    table(
        "ntcs",
        "What the study sets for NTCs (BZR Art. 6(17)). A null configuration stands for all that "
        "have the border, and a null kind for its lines and transformers.",
        key="scenario configuration? from_zone to_zone border_kind? month?",
        values="ntc_mw? ntc_share? ntc_method?",
    ),
)
