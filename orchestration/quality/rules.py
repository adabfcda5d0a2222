"""What a gate checks."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Rule:
    """A DuckDB query that returns the offending rows. The rule passes when there are none."""

    name: str
    description: str
    failing_rows_sql: str
    is_by_week: bool = False
    """Set on a review's rule that groups or joins each MTU's items. It is run a week at a time."""
