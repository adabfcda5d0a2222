"""The keys of `study.yaml` that shape a scenario."""

from typing import Annotated, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from orchestration import catalogue
from orchestration.ingest.wording import did_you_mean, listing
from solvers.settings import NonNegative, Positive, Section

ALL = "all"
YEAR_FIELD = "{climate_year}"
"""In the path of a grid, it stands for each climate year."""

_GIVEN_ELSEWHERE = {
    "unit_owners": "'assessment.ownership'",
    "liquidity_studies": "'assessment.liquidity'",
    "configurations": "the zones table",
    "node_zones": "the zones table",
    "climate_years": "the setting 'climate_years'",
    "mtus": "the table 'series' and the setting 'horizon'",
    **dict.fromkeys(("settings", "input_files", "input_notes"), "reading the study"),
}
OVERRIDABLE = tuple(name for name in catalogue.REVIEW_INPUTS if name not in _GIVEN_ELSEWHERE)


def _known_table(name: str) -> str:
    if name in _GIVEN_ELSEWHERE:
        raise ValueError(f"This table comes from {_GIVEN_ELSEWHERE[name]}")
    if name not in OVERRIDABLE:
        raise ValueError(f"{did_you_mean(name, OVERRIDABLE)}Use {listing(OVERRIDABLE, None)}")
    return name


def _known_tables(given: dict[str, tuple[str, ...]]) -> dict[str, tuple[str, ...]]:
    return {_known_table(name): files for name, files in given.items()}


def _as_list(given: object) -> object:
    return [given] if isinstance(given, str) else given


def _for_all(given: object) -> object:
    return {ALL: given} if isinstance(given, str | float | int) else given


Year = Annotated[int, Field(ge=1, le=2200)]
Tables = Annotated[
    dict[str, Annotated[tuple[str, ...], BeforeValidator(_as_list)]], AfterValidator(_known_tables)
]
_ByArea = Annotated[dict[str, NonNegative], BeforeValidator(_for_all)]
_ByTechnology = Annotated[dict[str, _ByArea], BeforeValidator(_for_all)]


class ClimateYears(Section):
    """A year, a list of years, years with their weights, or how many to pick (BZR Art. 4(4))."""

    weights: dict[Year, Positive] = Field(default_factory=dict)
    pick: Annotated[int, Field(ge=1, le=6)] | None = None
    among: tuple[Year, ...] = ()
    """The years to pick from. By default the thirty most recent that the inputs have."""

    @model_validator(mode="before")
    @classmethod
    def _short_forms(cls, given: object) -> object:
        if isinstance(given, str | int):
            given = [given]
        if isinstance(given, list):
            if len(set(map(str, given))) < len(given) or not given:
                raise ValueError("List each year once, or give weights, as in {1995: 2, 2008: 1}")
            return {"weights": dict.fromkeys(map(str, given), 1)}
        if isinstance(given, dict) and any(str(key).isdigit() for key in given):
            return {"weights": given}
        return given

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if self.pick and self.weights:
            raise ValueError("Give years or 'pick', not both")
        if self.among and not self.pick:
            raise ValueError("'among' has no effect alone: give 'pick', or remove it")
        return self


class Scale(Section):
    """Factors on the inputs. An area is a country, a market node or `all`; the narrowest counts."""

    load: _ByArea = Field(default_factory=dict)
    capacity: _ByTechnology = Field(default_factory=dict)
    marginal_cost: _ByTechnology = Field(default_factory=dict)
