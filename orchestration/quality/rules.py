"""What a gate checks."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Rule:
    """A DuckDB query that returns the offending rows. The rule passes when there are none."""

    name: str
    description: str
    failing_rows_sql: str
