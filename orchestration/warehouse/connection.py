"""Opening DuckDB, and writing names and text into its SQL."""

import os
from pathlib import Path

import duckdb

from orchestration.errors import MEMORY_VARIABLE, InputError
from reports.warehouse import NO_DOWNLOADS, bounded


def connect(database: Path | None, *, read_only: bool = False) -> duckdb.DuckDBPyConnection:
    """A connection with bounded memory that downloads no extension. None is in memory."""
    path = ":memory:" if database is None else str(database)
    return bounded(duckdb.connect(path, read_only=read_only, config=NO_DOWNLOADS))


def allow_memory(connection: duckdb.DuckDBPyConnection, memory_mb: int) -> None:
    """Hold this and every later connection to the database to that much, or to the user's own."""
    if given := os.environ.get(MEMORY_VARIABLE):
        if not given.isdecimal() or int(given) == 0:
            raise InputError(f"{MEMORY_VARIABLE} is '{given}'. Give whole megabytes, as in 8000.")
        memory_mb = int(given)
    connection.execute(f"create or replace macro main.allowed_memory_mb() as {memory_mb}")
    bounded(connection)


def identifier(name: str) -> str:
    """A quoted table or column name."""
    return '"' + name.replace('"', '""') + '"'


def literal(text: str) -> str:
    """A quoted string, for the statements that take no parameters."""
    return "'" + text.replace("'", "''") + "'"
