"""The keys of `platform.yaml` that only settlement reads."""

from datetime import date
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from orchestration.ingest.balancing.zones import zone_name
from solvers.settings import NonNegative, Positive, Section

Zone = Annotated[str, Field(min_length=1), AfterValidator(zone_name)]


class Member(Section):
    """A TSO that shares the platform's cost from a day on."""

    tso: Annotated[str, Field(pattern=r"\S")]
    joined: date
    weight: Positive = 1
    """Its part of the sharing key."""


class PlatformCostSettings(Section):
    """What building the platform cost, and who shares it (HCZCAM Art. 28)."""

    cost_eur: NonNegative | None = None
    members: tuple[Member, ...] = ()

    @model_validator(mode="after")
    def _can_be_shared(self) -> Self:
        if (self.cost_eur is None) == bool(self.members):
            raise ValueError("give both cost_eur and members")
        names = [member.tso for member in self.members]
        if twice := sorted({name for name in names if names.count(name) > 1}):
            raise ValueError(f"members has '{twice[0]}' twice")
        return self


class Interconnector(Section):
    """The CNEC whose flow is that of a border, from its first zone to its second."""

    cnec: str
    border: tuple[Zone, Zone]


class CompensationSettings(Section):
    """The monthly compensation for day-ahead congestion income (HCZCAM Art. 24)."""

    adjustment_factor: Annotated[float, Field(ge=0, le=1)] = 1
    interconnectors: tuple[Interconnector, ...] = ()

    @model_validator(mode="after")
    def _names_each_cnec_once(self) -> Self:
        names = [each.cnec for each in self.interconnectors]
        if twice := sorted({name for name in names if names.count(name) > 1}):
            raise ValueError(f"interconnectors has '{twice[0]}' twice")
        return self
