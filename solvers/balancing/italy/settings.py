"""What the Italy North (IN) and Greece-Italy (GI) methodologies leave to the TSOs."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from solvers.settings import NonNegative, Positive, Section, Share

Ends = tuple[str, str]


class BorderEntry(Section):
    border: Ends
    both_ways: bool = True
    """False for the direction from the first zone to the second alone."""

    def covers(self, ends: Ends) -> bool:
        return ends == self.border or (self.both_ways and ends == self.border[::-1])


class YearlyCapacity(BorderEntry):
    """A year's highest capacity, where `capacities` does not hold that year (IN 8(2), GI 7(2))."""

    year: int
    max_mw: NonNegative


class NewInterconnector(BorderEntry):
    """It is new until the end of the year in which it enters operation (IN 8(3), GI 7(1))."""

    installed_mw: Positive
    since: date


class AdditionalLimit(BorderEntry):
    """IN Art. 8(7), GI Art. 7(5)."""

    max_mw: NonNegative


class ActivationValue(BorderEntry):
    """What a MW of capacity is expected to gain in balancing energy (IN Art. 11(4), 12(6))."""

    value_eur_per_mwh: NonNegative


class ValueFactors(BorderEntry):
    """Adjustment factors on the two forecast values (GI Art. 8(7), 9(9))."""

    energy: Positive = 1.0
    balancing: Positive = 1.0


class ForwardPrice(Section):
    """A zone's forward price for a period of delivery (IN Art. 9(3))."""

    zone: str
    first_day: date
    last_day: date
    quoted_on: date
    price_eur_per_mwh: float

    @model_validator(mode="after")
    def _is_a_period(self) -> Self:
        if self.last_day < self.first_day:
            raise ValueError("last_day is before first_day")
        return self


class RegionSettings(Section):
    """What both methodologies have."""

    countries: dict[str, str] = Field(default_factory=dict)
    """By zone, the ISO code of its country, where the zone's name does not begin with it."""
    reference: Literal["day_type", "same_weekday", "latest_day"] = "day_type"
    max_reference_age_days: Annotated[int, Field(ge=1)] = 30
    yearly_capacities: tuple[YearlyCapacity, ...] = ()
    new_interconnectors: tuple[NewInterconnector, ...] = ()
    exempt_dc_borders: tuple[Ends, ...] = ()
    additional_limits: tuple[AdditionalLimit, ...] = ()


class ItalyNorthSettings(RegionSettings):
    """For `italy_north` and `italy_north_inverted`."""

    limit_share: Share = 0.10
    """The regulators may set another (Art. 8(5))."""
    exempt_within_two_days: bool = False
    """Lifts the limit on every border, since contracting is on the day before (Art. 8(4))."""
    threshold_eur_per_mwh: NonNegative = 0.0
    """By how much balancing must be worth more than energy (Art. 13(7))."""
    margin_mw: NonNegative = 0.0
    """Taken off each limit (Art. 13(7))."""
    energy_factors: dict[str, Positive] = Field(default_factory=dict)
    """By zone, a factor on the reference day's energy prices (Art. 9(3))."""
    forward_prices: tuple[ForwardPrice, ...] = ()
    balancing_factors: dict[str, Positive] = Field(default_factory=dict)
    """By zone, a factor on the prices of the reference day's bids (Art. 12(2))."""
    activation_values: tuple[ActivationValue, ...] = ()


class GreeceItalySettings(RegionSettings):
    """For `greece_italy`."""

    contract_days: Annotated[int, Field(ge=2, le=366)] = 7
    """More than one day (Art. 3(2))."""
    first_contract_day: date = date(2024, 1, 1)
    """Contracts follow each other, and one of them begins on this day: by default a Monday."""
    lead_days: Annotated[int, Field(ge=8)] = 8
    """How long before its first day a contract is decided (Art. 6(1)(b))."""
    same_every_day: bool = True
    """False decides each day of a contract on that day's forecasts alone."""
    adjustment_factors: tuple[ValueFactors, ...] = ()
