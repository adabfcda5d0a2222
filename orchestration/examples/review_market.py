"""The example's market data: invented figures in the layouts of ERAA 2023 and TYNDP 2024."""

from orchestration.examples.writing import INVENTED, Rows, workbook

TARGET_YEAR = 2030
_NODES = ("XA00", "XB00", "XC00")
_CAPACITIES_MW = (
    ("Nuclear", 0, 900, 0),
    ("Hard Coal", 1600, 1500, 0),
    ("Gas ", 4600, 1200, 700),
    ("Hydro - Pump Storage Closed Loop (Turbine)", 500, 0, 0),
    ("Hydro - Pump Storage Closed Loop (Pumping)", -500, 0, 0),
    ("Wind Onshore", 7600, 600, 900),
    ("Solar (Photovoltaic)", 1600, 0, 0),
    ("Demand Side Response capacity", 230, 0, 0),
)
_STORAGE_MWH = (("Hydro - Pump Storage Closed Loop", 3000, 0, 0),)

_TYPES = ((1, "Nuclear", "-"), (2, "Hard coal", "old 2"), (3, "Gas", "CCGT present 1"))
# A column's headings from top to bottom, then its value for each of the types.
_STANDARD = (
    (("Standard efficiency in NCV terms", None, None, "%"), (0.34, 0.42, 0.55)),
    (("CO2 emission factor", None, None, "kg / Net GJ"), (0, 95, 56)),
    (("Variable O&M cost", None, None, "€/MWh"), (8, 3, 2)),
    (("Min Time on", None, None, "hours"), (12, 6, 2)),
    (("Min Time off", None, None, "hours"), (12, 4, 2)),
    (("Start-up fuel consumption - warm start", None, None, "Net GJ /MW. start"), (10, 6, 1)),
    (("Start-up fix cost (e.g. wear) warm start", None, None, "€ /MW. start"), (20, 20, 8)),
)
_DEFAULT = (
    (("Unavailability", "Forced outage", "annual rate", "%"), (0.04, 0.06, 0.04)),
    ((None, None, "Mean time to repair", "Days"), (5, 1, 1)),
    ((None, "Planned outage", "annual rate", "number of days"), (0, 0, 0)),
    ((None, None, "winter", "% of annual number of days"), (0, 0, 0)),
    (("Minimum stable generation", None, None, "(% of max power)"), (0.5, 0.3, 0.2)),
    (("Ramp up rate", None, None, "% of max output power / min"), (0.005, 0.01, 0.04)),
    (("Ramp down rate", None, None, "% of max output power / min"), (0.005, 0.01, 0.04)),
)
_BAND_COLUMNS = (
    "Price Band {} capacity (MW)",
    "Activation Price for demand reduction for Price Band {} (EUR/MWh)",
    "Max hours to be used per day for Price Band {}",
)


def market_files() -> dict[str, bytes]:
    """The fleet with its reserves and demand response, the prices, and the reference grid."""
    generation: dict[str, Rows] = {
        f"TY{TARGET_YEAR}": [
            (None, INVENTED),
            (None, "Resource Capacities* (MW)", *_NODES),
            *((None, *row) for row in _CAPACITIES_MW),
            (),
            (None, "Energy Storage (MWh)", *_NODES),
            *((None, *row) for row in _STORAGE_MWH),
        ],
        "Reserve Requirements": [
            ("Node", "TY", "FCR (MW)", "FRR (MW)"),
            ("XA00", TARGET_YEAR, 40, 200),
            ("XB00", TARGET_YEAR, 15, 60),
            ("XC00", TARGET_YEAR, 5, 20),
        ],
        "Thermal Properties": _thermal_properties(),
        "Explicit DSR": [
            ("Node", "TY", *(name.format(band) for name in _BAND_COLUMNS for band in (1, 2))),
            ("XA00", TARGET_YEAR, 80, 150, 85, 250, 2, 4),
        ],
    }
    prices: Rows = [
        ("3.1 Commodity and CO2 prices", None, INVENTED),
        (),
        ("Fuel", "Unit", TARGET_YEAR),
        ("Nuclear", "€/GJ", 0.5),
        ("Hard coal", "€/GJ", 2.0),
        ("Natural Gas", "€/GJ", 9.5),
        ("CO2 price", "€/ton", 60),
    ]
    borders: Rows = [
        ("Border", "Summary Direction 1 (MW)", "Summary Direction 2 (MW)"),
        ("XB00-XC00", 300, 400),
    ]
    return {
        "Invented PEMMDB Generation.xlsx": workbook(generation),
        "Invented Supply Inputs.xlsx": workbook({"3.1.": prices}),
        "Invented Reference Grid.xlsx": workbook({"1. Elec Ref Grid": borders}),
    }


def _thermal_properties() -> Rows:
    rows: list[tuple[object, ...]] = [(INVENTED,)]
    for kind, columns in (("Standard", _STANDARD), ("Default", _DEFAULT)):
        headings, values = (list(zip(*part, strict=True)) for part in zip(*columns, strict=True))
        rows += [(), (), (f"{kind} thermal characteristics", "Category #", "Fuel", "Type")]
        rows[-1] += headings[0]
        rows += [(None, None, None, None, *row) for row in headings[1:]]
        rows += [(None, *name, *row) for name, row in zip(_TYPES, values, strict=True)]
    return rows
