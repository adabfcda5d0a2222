"""Working through a review's warehouse a week at a time, in the memory that a week needs."""

from collections.abc import Iterable

import duckdb

_LEAST_MB = 250
_MOST_MB = 4000
_MB_PER_STORED_MB = 10


def week_memory_mb(week_bytes: Iterable[int]) -> int:
    """DuckDB's memory, from the size of each week's Parquet files in all configurations.

    DuckDB fills whatever it may use with cached blocks, so a fixed limit would let a small grid's
    memory grow with its horizon.
    """
    return min(_LEAST_MB + _MB_PER_STORED_MB * max(week_bytes) // 10**6, _MOST_MB)


def week_filters(connection: duckdb.DuckDBPyConnection) -> list[str]:
    """The conditions that part a table of MTUs into weeks, as dbt does."""
    query = "select row_filter from staging.stg_week_batches order by all"
    return [row_filter for (row_filter,) in connection.execute(query).fetchall()]
