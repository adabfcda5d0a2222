"""What the methodology leaves to the TSOs: the sections of `study.yaml` that the solvers read."""

from typing import Annotated, Literal

from pydantic import Field

from solvers.settings import NonNegative, Positive, Section, Share


class NetworkSettings(Section):
    """BZR Art. 4(2) and 8(3)."""

    min_voltage_kv: NonNegative = 380
    contingencies: str = "all"
    """`all`, `none` or a file."""


class CapacitySettings(Section):
    """BZR Art. 6."""

    frm_share: Annotated[float, Field(ge=0, lt=1)] = 0.10
    min_maczt_share: Share = 0.70
    min_ram_share: Share = 0.0
    ptdf_threshold: Share = 0.10
    gsk: str = "generation"
    """`generation`, `capacity`, `flat` or a file."""
    lodf_threshold: Share = 0.10
    base_case: Literal["ntc", "nodal"] = "ntc"
    ntc_share: Share = 0.35
    ntcs: str | None = None
    """A file of given NTCs."""


class MarketSettings(Section):
    """BZR Art. 7."""

    voll_eur_per_mwh: Positive = 10_000
    spill_penalty_eur_per_mwh: Positive = 500
    random_markup_eur_per_mwh: Annotated[float, Field(ge=0, le=1)] = 1
    seed: Annotated[int, Field(ge=0, lt=2**32)] = 0
    max_gap: Annotated[float, Field(ge=0, lt=1)] = 0.001


class Markup(Section):
    """Mark-ups of one technology, one country or both. What is left out is inherited."""

    technology: str | None = None
    country: str | None = None
    upward_markup_share: NonNegative | None = None
    downward_markup_share: NonNegative | None = None
    upward_markup_eur_per_mwh: NonNegative | None = None
    downward_markup_eur_per_mwh: NonNegative | None = None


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


class ChainSettings(Section):
    """All that the modelling chain reads."""

    network: NetworkSettings = NetworkSettings()
    capacity: CapacitySettings = CapacitySettings()
    market: MarketSettings = MarketSettings()
    redispatch: RedispatchSettings = RedispatchSettings()
