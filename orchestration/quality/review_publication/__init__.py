"""What must hold of a review's warehouse before anything is published.

Every comparison is written so that a null or a NaN fails it.
"""

from orchestration.quality.review_publication import (
    annexes,
    balances,
    completeness,
    identities,
    limits,
)
from orchestration.quality.rules import Rule

RULES: tuple[Rule, ...] = (
    completeness.RULES + balances.RULES + limits.RULES + identities.RULES + annexes.RULES
)
