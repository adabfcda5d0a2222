"""The part of `platform.yaml` on the validation against actual order books (HCZCAM)."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from solvers.settings import Section, Share


class ReductionStep(Section):
    above_percent: Annotated[float, Field(ge=0, allow_inf_nan=False)]
    share: Share


_STEPS = tuple(
    ReductionStep(above_percent=percent, share=share)
    for percent, share in enumerate((0.1, 0.2, 0.3, 0.4, 0.5, 1.0))
)


class ValidationSettings(Section):
    period_days: Annotated[int, Field(ge=1, le=31)] = 7
    """Periods are counted from `start`."""
    mean: Literal["weighted", "plain"] = "weighted"
    reductions: tuple[ReductionStep, ...] = _STEPS
    """The last step that the period's mean error is above counts. With none, nothing is cut."""
    reduces: Literal["limit", "result"] = "limit"
    bias_window_days: Annotated[int, Field(ge=1, le=366)] = 30
    bias_significance: Annotated[float, Field(gt=0, lt=1)] = 0.05

    @model_validator(mode="after")
    def _steps_rise(self) -> Self:
        for lower, higher in pairwise(self.reductions):
            if lower.above_percent >= higher.above_percent or lower.share > higher.share:
                raise ValueError("list reductions by rising above_percent, with no falling share")
        return self
