"""From the Parquet store into DuckDB's schema `raw`."""

import glob
from collections.abc import Mapping, Sequence
from pathlib import Path

import duckdb

from orchestration import catalogue
from orchestration.catalogue import schema
from orchestration.warehouse.connection import allow_memory, connect, identifier, literal
from reports.warehouse import DEFAULT_MEMORY_MB

# DuckDB holds the footer of every file of a scan, and a review has thousands for each table.
_FILES_AT_ONCE = 64
_SQL_TYPES = (
    (schema.TEXT, "varchar"),
    (schema.NUMBER, "double"),
    (schema.INTEGER, "integer"),
    (schema.COUNT, "bigint"),
    (schema.FLAG, "boolean"),
    (schema.DATE, "date"),
    (schema.TIMESTAMP, "timestamp"),
    (schema.NUMBERS, "float[]"),
)


def load_raw(
    database: Path, files: Mapping[str, Sequence[Path]], memory_mb: int = DEFAULT_MEMORY_MB
) -> None:
    """Create one table per key, typed from the catalogue, and stream its files into it.

    The rows keep their order, so a query for one case or week skips the others' row groups.
    """
    with connect(database) as connection:
        allow_memory(connection, memory_mb)
        connection.execute("create schema if not exists raw")
        for name, paths in files.items():
            target = f"raw.{identifier(name)}"
            connection.execute(f"create or replace table {target} ({_columns(name)})")
            for first in range(0, len(paths), _FILES_AT_ONCE):
                some = paths[first : first + _FILES_AT_ONCE]
                connection.execute(f"insert into {target} by name from {_scan(some)}")


def view_raw(connection: duckdb.DuckDBPyConnection, files: Mapping[str, Sequence[Path]]) -> None:
    """Show the files as views in schema `raw`, so that a gate can query them with no copy."""
    connection.execute("create schema if not exists raw")
    for name, paths in files.items():
        connection.execute(f"create view raw.{identifier(name)} as from {_scan(paths)}")


def _columns(name: str) -> str:
    return ", ".join(
        f"{identifier(column)} {next(sql for known, sql in _SQL_TYPES if known == dtype)}"
        for column, dtype in catalogue.schema_of(name).items()
    )


def _scan(paths: Sequence[Path]) -> str:
    # The user's folder may have `[`, `*` or `=` in its name: neither a pattern nor a partition.
    listed = ", ".join(literal(glob.escape(str(path))) for path in paths)
    return f"read_parquet([{listed}], hive_partitioning = false, union_by_name = true)"
