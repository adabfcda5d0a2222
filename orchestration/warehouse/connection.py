"""Opening DuckDB, and writing names and text into its SQL."""

from pathlib import Path

import duckdb

# Larger work spills to disk, so that memory does not grow with the horizon.
MEMORY_LIMIT = "2GB"


def connect(database: Path | None, *, read_only: bool = False) -> duckdb.DuckDBPyConnection:
    """A connection with bounded memory that downloads no extension. None is in memory."""
    return duckdb.connect(
        ":memory:" if database is None else str(database),
        read_only=read_only,
        config={"memory_limit": MEMORY_LIMIT, "autoinstall_known_extensions": False},
    )


def identifier(name: str) -> str:
    """A quoted table or column name."""
    return '"' + name.replace('"', '""') + '"'


def literal(text: str) -> str:
    """A quoted string, for the statements that take no parameters."""
    return "'" + text.replace("'", "''") + "'"
