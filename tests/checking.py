"""The independent checker, on results that no platform has stored."""

import duckdb

from orchestration import catalogue
from orchestration.quality.allocation_checker import RULES


def failed_checks(*days):
    """The first offending rows of each rule that fails. A day is its tables, as they are stored."""
    with duckdb.connect(config={"threads": 1}) as connection:
        connection.execute("create schema raw")
        for name in catalogue.ALLOCATION_RESULTS:
            connection.from_arrow(catalogue.empty(name).to_arrow()).create(f"raw.{name}")
            for day in days:
                if name in day:
                    connection.from_arrow(day[name].to_arrow()).insert_into(f"raw.{name}")
        found = {rule.name: connection.sql(rule.failing_rows_sql).pl().head(3) for rule in RULES}
    return {name: rows.to_dicts() for name, rows in found.items() if len(rows)}
