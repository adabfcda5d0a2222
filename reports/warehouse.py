"""Reading a finished warehouse."""

import os
from pathlib import Path
from typing import Any

import duckdb

Connection = duckdb.DuckDBPyConnection
Row = dict[str, Any]

NO_DOWNLOADS: dict[str, Any] = {"autoinstall_known_extensions": False}
DEFAULT_MEMORY_MB = 2000
# Each thread holds buffers that cannot spill, so one for each of 64 cores would run out of memory.
_THREAD_MB = 250


def open_warehouse(warehouse: Path) -> Connection:
    """A read-only connection with bounded memory that downloads no extension."""
    return bounded(duckdb.connect(str(warehouse), read_only=True, config=NO_DOWNLOADS))


def bounded(connection: Connection) -> Connection:
    """The connection, held to the memory that its warehouse allows. Larger work spills to disk."""
    memory_mb = allowed_memory_mb(connection)
    threads = min(os.cpu_count() or 1, max(2, memory_mb // _THREAD_MB))
    connection.execute(f"set memory_limit = '{memory_mb}MB'; set threads = {threads}")
    return connection


def allowed_memory_mb(connection: Connection) -> int:
    """What the warehouse was given when it was loaded."""
    try:
        return connection.execute("select main.allowed_memory_mb()").fetchall()[0][0]
    except duckdb.CatalogException:
        return DEFAULT_MEMORY_MB


def rows(connection: Connection, query: str, *parameters: object) -> list[Row]:
    """The result of a small query."""
    result = connection.execute(query, parameters)
    names = [column[0] for column in result.description]
    return [dict(zip(names, row, strict=True)) for row in result.fetchall()]


def setting(connection: Connection, name: str) -> str | None:
    """A setting of the main study, as stored."""
    found = rows(connection, "from raw.settings where scenario = 'main' and setting = ?", name)
    return found[0]["setting_value"] if found else None


def provenance(connection: Connection) -> Row:
    """The settings, the input files and the gates' results."""
    has_gates = rows(
        connection,
        "from information_schema.tables where table_schema = 'meta' "
        "and table_name = 'gate_results'",
    )
    return {
        "settings": rows(connection, "from raw.settings where scenario = 'main' order by setting"),
        "files": rows(connection, "from raw.input_files order by role, file, sheet"),
        "gates": rows(connection, "from meta.gate_results") if has_gates else [],
    }
