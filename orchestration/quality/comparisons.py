"""Parts of a rule's SQL. Each comparison is written so that a null or a NaN fails it."""


def exceeds(value: str, limit: str, slack: float | str) -> str:
    return f"(({value}) - ({limit}) <= {slack} and isfinite({value})) is not true"


def differs(left: str, right: str, slack: float | str) -> str:
    return f"(abs(({left}) - ({right})) <= {slack}) is not true"


def any_of(*queries: str) -> str:
    return " union all by name ".join(f"({query})" for query in queries)
