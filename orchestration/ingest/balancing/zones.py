"""One spelling for each bidding zone, whatever its publisher calls it."""

import re

# Each zone, its EIC code, and the other names that it goes by.
_ZONES = {
    "AL": "10YAL-KESH-----5",
    "AT": "10YAT-APG------L Austria",
    "BA": "10YBA-JPCC-----D",
    "BE": "10YBE----------2 Belgium",
    "BG": "10YCA-BULGARIA-R",
    "CH": "10YCH-SWISSGRIDZ Switzerland",
    "CZ": "10YCZ-CEPS-----N Czech_Republic Czechia",
    "DE-AT-LU": "10Y1001A1001A63L",
    "DE-LU": "10Y1001A1001A82H DE GER Germany",
    "DK1": "10YDK-1--------W",
    "DK2": "10YDK-2--------M",
    "EE": "10Y1001A1001A39I",
    "ES": "10YES-REE------0",
    "FI": "10YFI-1--------U Finland",
    "FR": "10YFR-RTE------C France",
    "GB": "10YGB----------A",
    "GR": "10YGR-HTSO-----Y",
    "HR": "10YHR-HEP------M",
    "HU": "10YHU-MAVIR----U",
    "IE-SEM": "10Y1001A1001A59C",
    "IT-CALA": "10Y1001C--00096J IT-Calabria",
    "IT-CNOR": "10Y1001A1001A70O IT-Centre-North",
    "IT-CSUD": "10Y1001A1001A71M IT-Centre-South",
    "IT-NORD": "10Y1001A1001A73I IT-North",
    "IT-SARD": "10Y1001A1001A74G IT-Sardinia",
    "IT-SICI": "10Y1001A1001A75E IT-Sicily",
    "IT-SUD": "10Y1001A1001A788 IT-South",
    "LT": "10YLT-1001A0008Q",
    "LV": "10YLV-1001A00074",
    "ME": "10YCS-CG-TSO---S",
    "MK": "10YMK-MEPSO----8",
    "NL": "10YNL----------L Netherlands",
    "NO1": "10YNO-1--------2",
    "NO2": "10YNO-2--------T",
    "NO3": "10YNO-3--------J",
    "NO4": "10YNO-4--------9",
    "NO5": "10Y1001A1001A48H",
    "PL": "10YPL-AREA-----S",
    "PT": "10YPT-REN------W",
    "RO": "10YRO-TEL------P",
    "RS": "10YCS-SERBIATSOV",
    "SE1": "10Y1001A1001A44P",
    "SE2": "10Y1001A1001A45N",
    "SE3": "10Y1001A1001A46L",
    "SE4": "10Y1001A1001A47J",
    "SI": "10YSI-ELES-----O",
    "SK": "10YSK-SEPS-----K",
}

CONTROL_AREAS = {
    "10YDE-VE-------2": "DE-LU",
    "10YDE-RWENET---I": "DE-LU",
    "10YDE-EON------1": "DE-LU",
    "10YDE-ENBW-----N": "DE-LU",
}
"""Areas that publish their own bids, and the zone of which each is a part."""


def _folded(name: str) -> str:
    return re.sub(r"^BZN\||[\s_()/\u2010-\u2015-]", "", name.strip().upper())


_SPELLINGS = {
    _folded(name): zone
    for zone, others in _ZONES.items()
    # Some tools put the country before the zone: DK-DK1, SE-SE3.
    for name in (zone, *others.split(), *([zone[:2] + zone] if zone[-1].isdigit() else []))
}


def zone_name(name: str) -> str:
    """The zone's one spelling. A name that we do not know stays as it was written."""
    return _SPELLINGS.get(_folded(name), name.strip().removeprefix("BZN|"))


def is_known_zone(name: str) -> bool:
    return _folded(name) in _SPELLINGS
