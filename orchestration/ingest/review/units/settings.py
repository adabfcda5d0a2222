"""The `units` section of `study.yaml`."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from solvers.settings import NonNegative, Section

UNIT_FILES = (
    "parameters",
    "maintenance",
    "must_run",
    "demand_response",
    "demand_response_hourly",
    "reserves",
)
_NEEDS = {
    "co2_price_eur_per_t": "parameters",
    "demand_response_hourly": "demand_response",
    "small_unit_start_cost": "simplify_below_mw",
}


class UnitSettings(Section):
    """Tables that add to the grid's units or override them (BZR Art. 4(3) to 4(8))."""

    parameters: str | None = None
    maintenance: str | None = None
    must_run: str | None = None
    demand_response: str | None = None
    demand_response_hourly: str | None = None
    reserves: str | None = None
    co2_price_eur_per_t: NonNegative | None = None
    """For the units whose cost `parameters` builds from fuel."""
    simplify_below_mw: Annotated[float, Field(gt=0, le=100)] | None = None
    """Smaller units are not switched on and off (BZR Art. 7(4)(a))."""
    small_unit_start_cost: Literal["in_marginal_cost", "left_out"] = "in_marginal_cost"

    @model_validator(mode="after")
    def _all_have_an_effect(self) -> Self:
        for name, needed in _NEEDS.items():
            is_given = name in self.model_fields_set and getattr(self, name) is not None
            if is_given and getattr(self, needed) is None:
                raise ValueError(f"'{name}' has no effect alone: give '{needed}', or remove it")
        return self
