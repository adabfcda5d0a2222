"""What a study sets for capacity calculation, and what it stores of it (BZR Art. 6)."""

from orchestration.catalogue.schema import INTEGER, NUMBER, NUMBERS, TEXT, Field, table

_NTC_METHODS = ("thermal", "cnec", "given")

FIELDS = (
    Field("month", INTEGER, "The month in which the row holds, 1 to 12 in UTC. Null for all."),
    Field("ntc_share", NUMBER, "The NTC as a share of the border's thermal ratings."),
    Field("ntc_method", TEXT, "How the NTC is found (BZR Art. 6(17)(a) to (c)).", _NTC_METHODS),
    Field("forward_ntc_method", TEXT, "How `forward_ntc_mw` was found.", _NTC_METHODS),
    Field("backward_ntc_method", TEXT, "How `backward_ntc_mw` was found.", _NTC_METHODS),
    Field("frm_share", NUMBER, "Flow reliability margin, as a share of Fmax."),
    Field("min_maczt_share", NUMBER, "The share of Fmax that cross-zonal trade must get."),
    Field("min_ram_share", NUMBER, "The floor on RAM, as a share of Fmax."),
    Field("applies_to", TEXT, "The country, zone or element for which the row holds."),
    Field(
        "applies_to_kind",
        TEXT,
        "What `applies_to` names.",
        ("country", "zone", "line", "transformer"),
    ),
    Field("legal_basis", TEXT, "The action plan or derogation, as the study names it."),
    Field("trade", TEXT, "The side of the net position that is limited.", ("import", "export")),
    Field("max_trade_mw", NUMBER, "The highest net import or net export (BZR Art. 6(19))."),
    Field("trade_mw", NUMBER, "The net import or net export in the market."),
    Field("initial_shift_deg", NUMBER, "A phase shifter's angle before capacity calculation."),
    Field(
        "hub_positions_mw",
        NUMBERS,
        "Each hub's position from the exchanges that load the region's CNECs, in the order of "
        "`hubs.position`.",
    ),
)

INPUTS = (
    table(
        "frms",
        "Given or estimated flow reliability margins (BZR Art. 6(10)(a)). A row without a "
        "contingency holds for the element's CNECs that have none of their own, and sets its limit "
        "in the security analysis. A null configuration stands for the nodal run, and for each "
        "configuration without a row of its own.",
        key="scenario configuration? element kind contingency? contingency_kind?",
        values="frm_mw? frm_share?",
    ),
    table(
        "maczt_targets",
        "Action plans and derogations (BZR Art. 6(3)). A null configuration stands for all.",
        key="scenario configuration? applies_to applies_to_kind",
        values="min_maczt_share legal_basis?",
    ),
    table(
        "allocation_constraints",
        "Limits on net positions (BZR Art. 6(19)). A null configuration, month or MTU stands for "
        "all.",
        key="scenario configuration? applies_to applies_to_kind trade month? mtu_start_utc?",
        values="max_trade_mw",
    ),
)

_CASE_MTU = "scenario climate_year configuration mtu_start_utc"

RESULTS = (
    table(
        "region_positions",
        "The market's point in each flow-based domain.",
        key=f"{_CASE_MTU} region",
        values="hub_positions_mw",
    ),
    table(
        "constraint_results",
        "The allocation constraints in force, and their use (BZR Art. 6(20)(c)).",
        key=f"{_CASE_MTU} applies_to applies_to_kind trade",
        values="max_trade_mw trade_mw shadow_price_eur_per_mw",
    ),
    table(
        "capacity_actions",
        "The phase shifters that capacity calculation moved (BZR Art. 6(20)(d)).",
        key=f"{_CASE_MTU} element kind",
        values="initial_shift_deg shift_deg",
    ),
)
