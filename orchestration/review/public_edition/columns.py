"""What the public edition does with each column. A column that is not classified is withheld.

The catalogue classifies numbers, flags, times and text with fixed choices. Other text is below.
"""

from enum import Enum, auto

from orchestration import catalogue
from orchestration.catalogue.schema import TEXT


class Treatment(Enum):
    OPEN = auto()
    """A figure, or words that crosszone itself fixes."""
    LABEL = auto()
    """The user's name for something public. It is anonymous only if it holds a withheld name."""
    NAME = auto()
    """The name of something that lies in a jurisdiction."""
    ANONYMOUS = auto()
    """A name that is always anonymous, as it belongs to no one jurisdiction."""
    PROSE = auto()
    """Free text, from which names are struck."""
    SETTING = auto()
    COORDINATE = auto()


# What each name column names, or the column that says so in each row.
NAMES = {
    "node": "node",
    "from_node": "node",
    "to_node": "node",
    "unit": "unit",
    "load": "load",
    "contingency": "contingency",
    "series": "series",
    "element": "element",
    "cne": "element",
    "hub": "element",
    "action": "element",
    "applies_to": "element",
}
KIND_COLUMNS = {
    "element": "kind",
    "hub": "hub_kind",
    "action": "action_kind",
    "applies_to": "applies_to_kind",
}

_LISTED = {
    Treatment.OPEN: """
        role sha256 setting
        criterion criterion_name category indicator indicator_name indicator_unit
        annex_item item_name granularity absence_reason publication_table parquet_file
        tool tool_purpose representative_mtu_utc
        gate rule description passed failing_rows
        format_version crosszone_version data_digest models_digest
    """,
    Treatment.LABEL: """
        scenario configuration country market_node zone from_zone to_zone area region scope
        technology other_configuration part_configuration other_zone congested_border
    """,
    Treatment.ANONYMOUS: "file sheet owner project",
    Treatment.PROSE: """
        subject message statement reason legal_basis justification liquidity_reason respondent
        consultation_view
    """,
    Treatment.SETTING: "setting_value main_setting_value",
}
_TREATMENTS = {name: treatment for treatment, names in _LISTED.items() for name in names.split()}

# Whole numbers that say which row it is. Units are added up within them, never across.
KEYS = frozenset({"climate_year", "target_year", "month", "week", "day"})
_ADDITIVE_UNITS = frozenset({"MW", "MWh", "EUR", "MW/h", "EUR/h", "EUR/year", "MWh/year"})


def treatment_of(column: str) -> Treatment | None:
    """The column's treatment, or None if nobody has classified it."""
    if column in _TREATMENTS:
        return _TREATMENTS[column]
    if column in NAMES or column.endswith("_series"):
        return Treatment.NAME
    if "longitude" in column or "latitude" in column:
        return Treatment.COORDINATE
    field = catalogue.FIELDS.get(column)
    if field is None:
        return None
    is_text = getattr(field.dtype, "inner", field.dtype) == TEXT
    return Treatment.OPEN if field.choices or not is_text else None


def is_additive(column: str) -> bool:
    """Whether the figure of a group of units is the sum of theirs."""
    field = catalogue.FIELDS.get(column)
    return field is not None and (field.unit in _ADDITIVE_UNITS or column.endswith("_t_per_year"))
