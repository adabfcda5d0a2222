"""What the methodology leaves to the TSOs: the parts of `platform.yaml` that allocation reads."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from solvers.settings import NonNegative, Positive, Section, Share


class BorderLimit(Section):
    """A default limit of one border (Nordic Art. 5(1)(c))."""

    border: tuple[str, str]
    share: Share
    both_ways: bool = True
    """False for the direction from the first zone to the second alone."""
    since: date | None = None


class LimitSettings(Section):
    """Nordic Art. 5(1)."""

    default_share: Share = 0.10
    scarcity_share: Share = 0.20
    borders: tuple[BorderLimit, ...] = ()
    """Of those in force for a border, the one with the latest `since` counts."""
    structural_window_days: Annotated[int, Field(ge=1)] = 30
    structural_day_share: Annotated[float, Field(gt=0, le=1)] = 0.5
    """A shortage is structural where the limit rose on this share of the window's days."""

    @model_validator(mode="after")
    def _defaults_are_within_scarcity(self) -> Self:
        highest = max([self.default_share, *(limit.share for limit in self.borders)])
        if highest > self.scarcity_share:
            raise ValueError(
                f"a default limit of {highest:g} is above scarcity_share, {self.scarcity_share:g}"
            )
        return self


class ProcurementLimit(Section):
    """The least or the most to procure in a set of zones (Nordic Art. 5(2))."""

    zones: Annotated[tuple[str, ...], Field(min_length=1)]
    direction: Literal["up", "down"]
    product: Literal["aFRR", "mFRR", "RR"] | None = None
    """By default, the sum over all products."""
    min_mw: NonNegative | None = None
    max_mw: NonNegative | None = None

    @model_validator(mode="after")
    def _is_a_range(self) -> Self:
        if self.min_mw is None and self.max_mw is None:
            raise ValueError("give min_mw, max_mw or both")
        if self.min_mw is not None and self.max_mw is not None and self.min_mw > self.max_mw:
            raise ValueError("min_mw is above max_mw")
        return self


class AllocationSettings(Section):
    """All that the allocation of a day reads."""

    rules: Literal["nordic"] = "nordic"
    limits: LimitSettings = LimitSettings()
    procurement_limits: tuple[ProcurementLimit, ...] = ()
    technical_price_limit_eur_per_mw_h: Positive = 4000
    max_gap: Annotated[float, Field(ge=0, lt=1)] = 0.0001
