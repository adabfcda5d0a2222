"""Reading a finished warehouse."""

from pathlib import Path
from typing import Any

import duckdb

Connection = duckdb.DuckDBPyConnection
Row = dict[str, Any]


def open_warehouse(warehouse: Path) -> Connection:
    """A read-only connection with bounded memory that downloads no extension."""
    return duckdb.connect(
        str(warehouse),
        read_only=True,
        config={"memory_limit": "2GB", "autoinstall_known_extensions": False},
    )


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
