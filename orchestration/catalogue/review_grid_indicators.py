"""Columns of the marts behind BZR Art. 15(1), 15(3), 15(14) and 15(19) to 15(21)."""

from orchestration.catalogue.schema import FLAG, NUMBER, TEXT, Field

FIELDS = (
    Field("is_market_congestion", FLAG, "Whether the element, or its border, limits the market."),
    Field(
        "is_cross_zonal_congestion",
        FLAG,
        "Whether the market's limit is on a border. Null if there is none.",
    ),
    Field("congested_border", TEXT, "The element's border, if that has an NTC which binds."),
    Field("is_undetected", FLAG, "Whether the element is overloaded without limiting the market."),
    Field("loop_flow_share", NUMBER, "Loop flow over Fmax in the congested state; relief is 0."),
    Field("n_violations_per_year", NUMBER, "Hours with a violation in N, after the market."),
    Field("n_1_violations_per_year", NUMBER, "Violations in N-1. Null without contingencies."),
    Field("mean_frm_share", NUMBER, "FRM over Fmax. Null if the element is never a CNE."),
    Field("high_loop_flow_hours", NUMBER, "Hours a year with a loop flow above the threshold."),
    Field("is_renewable", FLAG, "Whether the study counts the technology as renewable."),
    Field("market_infeed_mwh_per_year", NUMBER, "The market's output less charging and spill."),
    Field("infeed_mwh_per_year", NUMBER, "Output less charging and spill, after redispatch."),
    Field("market_co2_t_per_year", NUMBER, "Emissions in the market. Null if any is unknown."),
    Field("co2_t_per_year", NUMBER, "Emissions after redispatch. Null if any is unknown."),
)
