"""Numbers as a reader sees them. A missing value is a dash, never a zero."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

MISSING = "\N{EN DASH}"
MINUS = "\N{MINUS SIGN}"


def number(value: float | None, decimals: int = 0, *, signed: bool = False) -> str:
    """With thousands separators. What rounds to zero has no sign."""
    if value is None:
        return MISSING
    digits = f"{abs(value):,.{decimals}f}"
    if round(value, decimals) == 0:
        return digits
    return (MINUS if value < 0 else "+" if signed else "") + digits


def percent(share: float | None, decimals: int = 0) -> str:
    """A share of 1. Rounding never turns a part into none or all."""
    if share is None:
        return MISSING
    if share > 0 and round(100 * share, decimals) == 0:
        return f"<{10**-decimals:.{decimals}f}%"
    if share < 1 - 1e-9 and round(100 * share, decimals) == 100:
        return f">{100 - 10**-decimals:.{decimals}f}%"
    return number(100 * share, decimals) + "%"


@dataclass(frozen=True)
class MoneyScale:
    """One unit for all the amounts of a table or a chart."""

    unit: str
    divisor: float
    decimals: int

    @classmethod
    def fitting(cls, *amounts_eur: float | None) -> "MoneyScale":
        """The unit that shows the largest amount with at least three digits."""
        largest = max((abs(amount) for amount in amounts_eur if amount is not None), default=0)
        if largest >= 1e6:
            return cls("EUR million", 1e6, 1 if largest >= 1e7 else 2)
        return cls("EUR", 1, 0)

    def __call__(self, amount_eur: float | None, *, signed: bool = False) -> str:
        scaled = None if amount_eur is None else amount_eur / self.divisor
        return number(scaled, self.decimals, signed=signed)


@dataclass(frozen=True)
class IndicatorScale:
    """One unit and one rounding for an indicator's values, so that they can be compared."""

    unit: str
    divisor: float
    decimals: int

    def __call__(self, value: float | None) -> str:
        return number(None if value is None else value / self.divisor, self.decimals)


# For a unit's first word: from which size a larger one is used, its name and its divisor.
_LARGER_UNITS = {
    "EUR": (1e6, "EUR million", 1e6),
    "MWh": (1e5, "GWh", 1e3),
    "t": (1e5, "kt", 1e3),
}


def indicator_scale(unit: str | None, values: Sequence[float | None]) -> IndicatorScale:
    """Four digits for the largest value, at most three decimals, and none for whole numbers."""
    known = [value for value in values if value is not None and math.isfinite(value)]
    largest, divisor = max(map(abs, known), default=0), 1.0
    unit = (unit or "").replace("/year", " a year")
    first, space, rest = unit.partition(" ")
    if first in _LARGER_UNITS and largest >= _LARGER_UNITS[first][0]:
        _, first, divisor = _LARGER_UNITS[first]
    decimals = 0
    if any(abs(value / divisor - round(value / divisor)) > 1e-6 for value in known):
        decimals = min(max(3 - math.floor(math.log10(largest / divisor)), 0), 3)
    return IndicatorScale(first + space + rest, divisor, decimals)
