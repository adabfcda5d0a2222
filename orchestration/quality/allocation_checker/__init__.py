"""The checker of an allocation. It shares no code with the model, and reads stored results alone.

It proves that each day in force is feasible, priced by the rules and costs what is claimed. That
nothing cheaper exists rests on the solver's bound.
"""

from orchestration.quality.allocation_checker import (
    balances,
    bids,
    completeness,
    energy,
    limits,
    money,
)
from orchestration.quality.allocation_checker.results import in_force
from orchestration.quality.rules import Rule

__all__ = ["RULES", "in_force"]

RULES: tuple[Rule, ...] = tuple(
    rule for part in (completeness, bids, balances, limits, money, energy) for rule in part.RULES
)
