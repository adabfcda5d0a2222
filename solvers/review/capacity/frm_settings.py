"""How FRMs are estimated (BZR Art. 6(10)(a))."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from solvers.settings import Section, Share

_OF_DRAWS = ("correlation", "samples", "seed")


class FrmEstimateSettings(Section):
    """Switched on by `injections`, or by a forecast error to draw from."""

    risk_share: Annotated[float, Field(gt=0, le=0.5)] = 0.10
    """The share of samples in which the flow may miss its forecast by more than the FRM."""
    injections: str | None = None
    """A file of forecast and realised injections by node."""
    load_error_share: Share = 0.0
    """The standard deviation of a node's forecast error, as a share of its load."""
    output_error_shares: dict[str, Share] = Field(default_factory=dict)
    """The same by technology, as a share of the output available."""
    correlation: Share = 0.0
    """Between the errors of two nodes of a country, in load or in one technology."""
    samples: Annotated[int, Field(ge=1, le=100_000)] = 2000
    seed: Annotated[int, Field(ge=0, lt=2**32)] = 0

    @property
    def is_drawn(self) -> bool:
        return bool(self.load_error_share or any(self.output_error_shares.values()))

    @property
    def is_on(self) -> bool:
        return self.is_drawn or self.injections is not None

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        errors = "'load_error_share' or 'output_error_shares'"
        if self.is_drawn and self.injections is not None:
            raise ValueError(f"Give either 'injections' or {errors}, not both")
        for name, field in type(self).model_fields.items():
            if getattr(self, name) == field.get_default(call_default_factory=True):
                continue
            if name in _OF_DRAWS and not self.is_drawn:
                raise ValueError(f"'{name}' has no effect without {errors} above 0")
            if not self.is_on:
                raise ValueError(f"'{name}' has no effect without 'injections', {errors} above 0")
        return self
