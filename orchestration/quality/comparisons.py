"""Parts of a rule's SQL. Each comparison is written so that a null or a NaN fails it."""

# In a review: well above a solver's tolerance, and well below anything that a reader would notice.
SLACK_MW = 0.05


def exceeds(value: str, limit: str, slack: float | str = SLACK_MW) -> str:
    return f"(({value}) - ({limit}) <= {slack} and isfinite({value})) is not true"


def differs(left: str, right: str, slack: float | str = SLACK_MW) -> str:
    return f"(abs(({left}) - ({right})) <= {slack}) is not true"


def any_of(*queries: str) -> str:
    return " union all by name ".join(f"({query})" for query in queries)
