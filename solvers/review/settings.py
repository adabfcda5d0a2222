"""What the methodology leaves to the TSOs: the sections of `study.yaml` that the solvers read."""

from typing import Annotated, Literal

from pydantic import Field

from solvers.review.adequacy.settings import AdequacySettings
from solvers.review.balancing_welfare.settings import BalancingSettings
from solvers.review.capacity.frm_settings import FrmEstimateSettings
from solvers.settings import NonNegative, Positive, Section, Share

Elasticity = Annotated[float, Field(ge=-1, le=0)]
CurativeKind = Literal["phase_shifter", "link", "generator", "demand_response", "shedding"]


class NetworkSettings(Section):
    """BZR Art. 4(2) and 8(3)."""

    min_voltage_kv: NonNegative = 380
    contingencies: str = "all"
    """`all`, `none` or a file."""
    load_flow: Literal["dc", "dc_losses", "ac"] = "dc"
    phase_shifters: str | None = None
    """A file of the ranges within which phase shifters move."""
    topology_changes: str | None = None
    """A file of branches that are opened or closed, by configuration."""


class CapacitySettings(Section):
    """BZR Art. 6."""

    frm_share: Annotated[float, Field(ge=0, lt=1)] = 0.10
    frm_estimate: FrmEstimateSettings = FrmEstimateSettings()
    min_maczt_share: Share = 0.70
    min_ram_share: Share = 0.0
    ptdf_threshold: Share = 0.10
    gsk: str = "generation"
    """`generation`, `capacity`, `flat` or a file."""
    lodf_threshold: Share = 0.10
    base_case: Literal["ntc", "nodal"] = "ntc"
    flow_based_regions: dict[str, tuple[str, ...]] | None = None
    """Each region's countries or zones. By default, each synchronous area is one region."""
    third_countries: tuple[str, ...] = ()
    """Countries whose exchanges do not count towards the minimum MACZT (Art. 6(13))."""
    ntc_method: Literal["thermal", "cnec"] = "thermal"
    ntc_share: Share = 0.35
    hvdc_share: Share = 1.0
    phase_shifter_share: Share = 0.0
    """How much of a phase shifter's range may be used to widen the domain (Art. 6(18))."""
    seasons: dict[str, tuple[Annotated[int, Field(ge=1, le=12)], ...]] = Field(
        default={"winter": (10, 11, 12, 1, 2, 3), "summer": (4, 5, 6, 7, 8, 9)}
    )
    ntcs: str | None = None
    """A file, as are the settings after it."""
    frms: str | None = None
    maczt_targets: str | None = None
    seasonal_ratings: str | None = None
    allocation_constraints: str | None = None


class DecompositionSettings(Section):
    """BZR Art. 10(1): `cost_sharing` is point (a), and `zero_exchange` point (b)."""

    method: Literal["zero_exchange", "cost_sharing"] = "zero_exchange"


class MarketSettings(Section):
    """BZR Art. 7."""

    voll_eur_per_mwh: Positive = 10_000
    spill_penalty_eur_per_mwh: Positive = 500
    random_markup_eur_per_mwh: Annotated[float, Field(ge=0, le=1)] = 1
    seed: Annotated[int, Field(ge=0, lt=2**32)] = 0
    max_gap: Annotated[float, Field(ge=0, lt=1)] = 0.001
    commitment: Literal["full", "relaxed"] = "full"
    """`relaxed` lets a unit be partly on, in every step: a quick look."""
    max_work: Annotated[int, Field(ge=0)] = 12
    """How many times a solve may search part of its schedule again to reach `max_gap`."""
    nodal_period: Literal["auto", "week", "day"] = "auto"
    """`auto` is a day where more than 100 units are committed (BZR Art. 11(3))."""
    reference_price_eur_per_mwh: Positive | None = None
    """The price at which load is as forecast. Without it, load is inelastic."""
    elasticity: Elasticity = -0.2
    elasticity_by_country: dict[str, Elasticity] = Field(default_factory=dict)
    reserve_penalty_eur_per_mw_h: Positive | None = None
    """What a MW of missing reserve counts for in a solve. By default half of VOLL."""


class Markup(Section):
    """Mark-ups of one technology, one country or both. What is left out is inherited."""

    technology: str | None = None
    country: str | None = None
    upward_markup_share: NonNegative | None = None
    downward_markup_share: NonNegative | None = None
    upward_markup_eur_per_mwh: NonNegative | None = None
    downward_markup_eur_per_mwh: NonNegative | None = None


class CurativeSettings(Section):
    """Actions taken once a contingency has happened (BZR Art. 9(2))."""

    actions: tuple[CurativeKind, ...] = ()
    temporary_limit_share: Annotated[float, Field(ge=1)] = 1.15
    """Of the limit: what an element may carry until the actions take effect."""
    response_minutes: Annotated[float, Field(gt=0, le=60)] = 15
    """A generator moves by at most this much of its hourly ramp."""


class RedispatchSettings(Section):
    """BZR Art. 9."""

    upward_markup_share: NonNegative = 0
    downward_markup_share: NonNegative = 0
    upward_markup_eur_per_mwh: NonNegative = 0
    downward_markup_eur_per_mwh: NonNegative = 0
    markups: tuple[Markup, ...] = ()
    """Exceptions to the four values above. Of those that match a unit, the last counts."""
    voll_eur_per_mwh: Positive | None = None
    """At short notice. By default the market's."""
    demand_response_markup_eur_per_mwh: NonNegative = 0
    """What short notice adds to the activation price (BZR Art. 9(5))."""
    coordination: Literal["full", "country", "zone"] | dict[str, tuple[str, ...]] = "full"
    """The scopes of perfect coordination, or their names with their countries (Art. 9(10))."""
    cross_scope_markup_eur_per_mwh: NonNegative | None = None
    """The cost of a MWh redispatched between scopes. Without it, each balances on its own."""
    cross_scope_limit_mw: NonNegative | None = None
    """The most that redispatch may change a scope's net position."""
    curative: CurativeSettings = CurativeSettings()


class ChainSettings(Section):
    """All that the modelling chain reads."""

    network: NetworkSettings = NetworkSettings()
    capacity: CapacitySettings = CapacitySettings()
    market: MarketSettings = MarketSettings()
    redispatch: RedispatchSettings = RedispatchSettings()
    decomposition: DecompositionSettings = DecompositionSettings()
    adequacy: AdequacySettings = AdequacySettings()
    balancing: BalancingSettings = BalancingSettings()
