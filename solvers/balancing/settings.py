"""What the methodology leaves to the TSOs: the parts of `platform.yaml` that allocation reads."""

from datetime import date
from typing import Annotated, Literal, Self

import polars as pl
from pydantic import Field, model_validator

from solvers.balancing.italy.settings import GreeceItalySettings, ItalyNorthSettings
from solvers.balancing.reserve_settings import ReserveSettings
from solvers.settings import NonNegative, Positive, Section, Share

Rules = Literal[
    "nordic", "italy_north", "italy_north_inverted", "greece_italy", "harmonised", "co_optimised"
]
Zones = Annotated[tuple[str, ...], Field(min_length=2)]
PTDF_THRESHOLD = 0.15
"""The example of HCZCAM, on Art. 17(3)."""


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
    ptdf_threshold: NonNegative = PTDF_THRESHOLD
    """A border's own share passes to the CNECs on which its PTDF is above this."""
    structural_window_days: Annotated[int, Field(ge=1)] = 30
    structural_day_share: Annotated[float, Field(gt=0, le=1)] = 0.5
    """A shortage is structural where the limit rose on this share of the window's days."""

    @property
    def highest_default_share(self) -> float:
        return max([self.default_share, *(limit.share for limit in self.borders)])


class ProcurementLimit(Section):
    """The least or the most to procure in a set of zones (Nordic Art. 5(2))."""

    zones: Annotated[tuple[str, ...], Field(min_length=1)]
    direction: Literal["up", "down"]
    product: Literal["aFRR", "mFRR", "RR"] | None = None
    """By default, the sum over all products."""
    min_mw: NonNegative | None = None
    max_mw: NonNegative | None = None
    min_demand_share: Share | None = None
    """A minimum local reserve, as a share of the zones' demand."""

    @model_validator(mode="after")
    def _is_a_range(self) -> Self:
        if self.min_mw is None and self.max_mw is None and self.min_demand_share is None:
            raise ValueError("give min_mw, max_mw or both, or min_demand_share")
        if self.min_mw is not None and self.max_mw is not None and self.min_mw > self.max_mw:
            raise ValueError("min_mw is above max_mw")
        return self

    def least_mw(self, demand_mw: pl.Expr) -> pl.Expr:
        """The minimum, given the zones' demand. Null where there is none."""
        local_mw = demand_mw * pl.lit(self.min_demand_share, pl.Float64)
        return pl.max_horizontal(
            pl.lit(self.min_mw, pl.Float64), local_mw.clip(upper_bound=self.max_mw)
        )


class HarmonisedSettings(Section):
    """For `harmonised`."""

    lfc_blocks: tuple[Zones, ...] = ()
    """The zones of each LFC block. No limit applies between them (HCZCAM Art. 17(1))."""
    single_tsos: tuple[Zones, ...] = ()
    """The zones of each TSO that has several. No limit applies between them either."""
    reference: Literal["latest_day", "same_day_type", "same_weekday"] = "latest_day"
    max_reference_age_days: Annotated[int, Field(ge=1)] = 30


class CoOptimisedSettings(Section):
    """For `co_optimised`."""

    steps: Annotated[int, Field(ge=1, le=2)] = 1
    """With 2, the day-ahead market clears afterwards, on what balancing leaves."""
    limit_share: Share = 1.0
    """The text sets no limit, but lets TSOs have one."""


_ITALY_NORTH = ("pricing", "italy_north")
READS: dict[Rules, tuple[str, ...]] = {
    "nordic": ("limits", "forecast.method"),
    "italy_north": _ITALY_NORTH,
    "italy_north_inverted": _ITALY_NORTH,
    "greece_italy": ("pricing", "greece_italy"),
    "harmonised": (
        "pricing",
        "compensation",
        "harmonised",
        "limits.default_share",
        "limits.borders",
        "limits.ptdf_threshold",
        "validation.reduces",
    ),
    "co_optimised": ("pricing", "compensation", "co_optimised"),
}
"""The settings that not every rule set reads, by those that do."""


class AllocationSettings(Section):
    """All that the allocation of a day reads."""

    rules: Rules = "nordic"
    pricing: Literal["pay_as_cleared", "pay_as_bid"] = "pay_as_cleared"
    limits: LimitSettings = LimitSettings()
    procurement_limits: tuple[ProcurementLimit, ...] = ()
    reserves: ReserveSettings = ReserveSettings()
    technical_price_limit_eur_per_mw_h: Positive = 4000
    max_gap: Annotated[float, Field(ge=0, lt=1)] = 0.0001
    italy_north: ItalyNorthSettings = ItalyNorthSettings()
    greece_italy: GreeceItalySettings = GreeceItalySettings()
    harmonised: HarmonisedSettings = HarmonisedSettings()
    co_optimised: CoOptimisedSettings = CoOptimisedSettings()

    def unread(self) -> list[str]:
        """The keys that were given, and that the rule set would ignore."""
        given = self.model_fields_set - {"limits"}
        for name in self.model_fields_set & {"limits", "forecast", "validation"}:
            given |= {f"{name}.{key}" for key in getattr(self, name).model_fields_set}
        if self.pricing == "pay_as_cleared":
            given.discard("pricing")
        return sorted(key for key in given if readers(key) and self.rules not in readers(key))

    @model_validator(mode="after")
    def _defaults_are_within_scarcity(self) -> Self:
        limits, highest = self.limits, self.limits.highest_default_share
        if self.rules == "nordic" and highest > limits.scarcity_share:
            raise ValueError(
                f"a default limit of {highest:g} is above limits.scarcity_share, "
                f"{limits.scarcity_share:g}"
            )
        return self


def readers(key: str) -> list[Rules]:
    """The rule sets that read a setting, unless all do."""
    return [rules for rules, keys in READS.items() if {key, key.partition(".")[0]} & set(keys)]
