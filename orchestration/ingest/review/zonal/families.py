"""Which of a grid's carriers show where a technology stands, and what stands in for them."""

import re

LOAD = "load"
UNKNOWN = "unknown"

# A family's own name, its technologies' prefixes, and the carriers that grid models use for it.
_NAMES = {
    "nuclear": "uranium",
    "lignite": "brown_coal",
    "hard_coal": "coal",
    "gas": "natural_gas ccgt ocgt ng",
    "oil": "light_oil heavy_oil",
    "hydrogen": "h2",
    "other_non_renewable": "others_non_renewable other_non_res",
    "biofuel": "biomass biogas bioenergy",
    "other_renewable": "others_renewable other_res geothermal waste",
    "wind_offshore": "offwind offshore",
    "wind_onshore": "onwind onshore wind",
    "solar": "pv rtpv csp",
    "run_of_river": "ror",
    "pondage": "",
    "pumped": "phs pump_storage",
    "reservoir": "hydro storage_hydro",
    "battery": "batteries",
}
_PREFIXES = sorted(
    ((name, family) for family, names in _NAMES.items() for name in (family, *names.split())),
    key=lambda pair: -len(pair[0]),
)
_THERMAL = ("nuclear", "lignite", "hard_coal", "gas", "oil", "hydrogen")
_HYDRO = ("run_of_river", "pondage", "reservoir", "pumped")
_STAND_INS = {
    **dict.fromkeys(_THERMAL, (*_THERMAL, UNKNOWN)),
    **dict.fromkeys(_HYDRO, _HYDRO),
    "pondage": ("run_of_river",),
    "wind_offshore": ("wind_onshore",),
    "biofuel": ("other_renewable",),
    "other_renewable": ("biofuel",),
}

TYPICAL_MW = {"nuclear": 1000, "lignite": 500, "hard_coal": 500, "gas": 400, "hydrogen": 400}
OTHER_TYPICAL_MW = 100


def plain(name: str) -> str:
    """`Wind Onshore` as `wind_onshore`."""
    return re.sub(r"[\W_]+", "_", name.casefold()).strip("_")


def family_of(name: str) -> str | None:
    """The family of a technology or a carrier, by how its name begins."""
    words = f"{plain(name)}_"
    return next((family for start, family in _PREFIXES if words.startswith(f"{start}_")), None)


def stand_ins(family: str) -> tuple[str, ...]:
    """The families whose sites are used where a market node has none of this one."""
    return _STAND_INS.get(family, ())
