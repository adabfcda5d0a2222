"""The `assessment` section of `study.yaml`: what the evaluation needs and no simulation gives."""

from typing import Annotated, Literal

from pydantic import Field, StringConstraints

from solvers.settings import NonNegative, Section, Share

Words = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
Criterion = Annotated[str, Field(coerce_numbers_to_str=True)]


class OwnVerdict(Section):
    """The TSOs' conclusion from a qualitative analysis (BZR Art. 13(1)(b)(iii)(2))."""

    configuration: str
    criterion: Criterion
    verdict: Literal["better", "same", "worse"]
    justification: Words


class View(Section):
    """A reply to a consultation (BZR Art. 13(1)(c)(ii), 17(4))."""

    respondent: Words
    view: Words
    configuration: str | None = None
    criterion: Criterion | None = None


class Decision(Section):
    """Whether a configuration is acceptable, after the authorities were heard (Art. 13(1)(c))."""

    decision: Literal["acceptable", "unacceptable"]
    justification: Words


class Choice(Section):
    """A recommendation other than the default one (BZR Art. 13(1)(d)(iii)(3))."""

    configuration: str
    justification: Words


class AssessmentSettings(Section):
    """None of these changes what is solved."""

    same_within_share: Share = 0.001
    """Two values of an indicator are the same within this share of the larger."""
    discount_rate_share: Share = 0.04
    """The yearly rate for the minimum lifetime."""
    transition_costs_eur: dict[str, NonNegative] = Field(default_factory=dict)
    """By configuration, the one-off cost of the change (Art. 15(11))."""
    ownership: str | None = None
    """A file of who owns the units (Art. 15(7))."""
    liquidity: str | None = None
    """A file of what studies of liquidity conclude (Art. 15(6))."""
    verdicts: tuple[OwnVerdict, ...] = ()
    consultation: tuple[View, ...] = ()
    assess_further: dict[str, Words] = Field(default_factory=dict)
    """By configuration, why a negative benefit does not reject it (Art. 13(1)(a)(iii)(1)(b))."""
    ambiguous_assignment: dict[str, Words] = Field(default_factory=dict)
    """By configuration, which units have no unique zone. That rejects it (Art. 15(18))."""
    decisions: dict[str, Decision] = Field(default_factory=dict)
    """By configuration."""
    recommend: Choice | None = None
