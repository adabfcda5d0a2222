"""Security of supply under forced outages (BZR Art. 15(2))."""

from orchestration.catalogue.schema import COUNT, INTEGER, NUMBER, Field, table

_MARGIN = "Half the width of the 95% confidence interval of"

FIELDS = (
    Field("sampled_year", INTEGER, "The number of a drawn history of forced outages, from 1."),
    Field("sampled_year_count", COUNT, "The histories drawn for each climate year."),
    Field("short_year_count", COUNT, "The histories, of all climate years, with outage shedding."),
    Field("outage_shedding_mw", NUMBER, "Load shed for forced outages, beyond the chain's."),
    Field("lole_hours", NUMBER, "Loss of load expectation, in a year."),
    Field("lole_margin_hours", NUMBER, f"{_MARGIN} LOLE."),
    Field("eens_mwh_per_year", NUMBER, "Expected energy not served."),
    Field("eens_margin_mwh_per_year", NUMBER, f"{_MARGIN} EENS."),
    Field("outage_eens_mwh_per_year", NUMBER, "The part of EENS that forced outages add."),
    Field("eens_cost_eur_per_year", NUMBER, "EENS at the market's VOLL."),
    Field("eens_cost_margin_eur_per_year", NUMBER, f"{_MARGIN} the cost of EENS."),
    Field("supply_security_margin_eur_per_year", NUMBER, f"{_MARGIN} the gain in criterion 2."),
)

RESULTS = (
    table(
        "outage_shortfalls",
        "Load that forced outages shed beyond what redispatch leaves unserved (BZR Art. 15(2)). "
        "Where nothing more is shed there is no row. Empty without `adequacy.sampled_years`.",
        key="scenario climate_year configuration mtu_start_utc sampled_year zone country",
        values="outage_shedding_mw",
    ),
)
