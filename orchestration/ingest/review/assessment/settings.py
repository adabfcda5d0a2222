"""The `assessment` section of `study.yaml`: what the evaluation needs and no simulation gives."""

from typing import Annotated, Literal

from pydantic import Field, StringConstraints

from solvers.settings import NonNegative, Section, Share

Words = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
Criterion = Annotated[str, Field(coerce_numbers_to_str=True)]

RENEWABLE_TECHNOLOGIES = (
    *("wind", "onwind", "offwind", "onshore", "offshore"),
    *("solar", "pv", "rtpv", "csp"),
    *("hydro", "run_of_river", "ror", "pondage", "reservoir", "storage_hydro"),
    *("biofuel", "biomass", "biogas", "bioenergy"),
    *("geothermal", "marine", "other_renewable", "others_renewable", "other_res"),
)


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
    grid_scope: Literal["study", "eu"] | Annotated[tuple[str, ...], Field(min_length=1)] = "study"
    """The countries that criteria 1 to 3, 6 to 10, 14 and 19 to 21 cover (Art. 14(1)(a)(ii))."""
    loop_flow_threshold_share: Share = 0.1
    """The share of Fmax above which a loop flow is counted (Art. 15(14)(a)(i)(2))."""
    renewable_technologies: tuple[Words, ...] = RENEWABLE_TECHNOLOGIES
    """A technology is renewable if its name begins with one of these (Art. 15(21))."""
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
