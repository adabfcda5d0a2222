"""The section `adequacy` of `study.yaml`."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from solvers.settings import Section

RepairHours = Annotated[float, Field(ge=1)]


class OutageRate(Section):
    """Of one technology. It replaces what the technology's generators have of their own."""

    forced_outage_share: Annotated[float, Field(ge=0, lt=1)]
    repair_hours: RepairHours | None = None


class AdequacySettings(Section):
    """BZR Art. 15(2)."""

    sampled_years: Annotated[int, Field(ge=30)] | None = None
    """Histories of outages drawn for each climate year. Setting it monetises criterion 2."""
    seed: Annotated[int, Field(ge=0, lt=2**32)] = 0
    outage_rates: dict[str, OutageRate] = Field(default_factory=dict)
    """By technology."""
    repair_hours: RepairHours = 24
    """For a generator that has a rate and no time to repair."""

    @model_validator(mode="after")
    def _is_switched_on(self) -> Self:
        fields = type(self).model_fields
        for name in ("seed", "outage_rates", "repair_hours"):
            is_changed = getattr(self, name) != fields[name].get_default(call_default_factory=True)
            if is_changed and self.sampled_years is None:
                raise ValueError(f"'adequacy.{name}' needs 'adequacy.sampled_years'")
        return self
