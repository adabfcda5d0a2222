"""The warehouse while it is built: kept aside, so that the published one stays whole."""

import importlib.metadata
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path

from orchestration import catalogue
from orchestration.errors import GateError
from orchestration.warehouse.connection import connect, identifier, literal
from orchestration.warehouse.load import load_raw
from orchestration.warehouse.store import WAREHOUSE, Store
from orchestration.warehouse.versions import FORMAT_VERSION
from reports.warehouse import DEFAULT_MEMORY_MB


def start(
    store: Store,
    files: Mapping[str, Sequence[Path]],
    data_digest: str,
    memory_mb: int = DEFAULT_MEMORY_MB,
) -> None:
    """Begin a new draft with the files as schema `raw`. The digest says which data they are."""
    folder = store.root / "draft"
    store.discard(folder)
    aside = store.scratch()
    load_raw(aside / WAREHOUSE, files, memory_mb)
    with connect(aside / WAREHOUSE) as connection:
        connection.execute("create schema meta")
        connection.execute(
            "create table meta.format as select ?::integer as format_version, "
            "? as crosszone_version, ? as data_digest, null::varchar as models_digest",
            [FORMAT_VERSION, importlib.metadata.version("crosszone"), data_digest],
        )
    aside.rename(folder)


def current(store: Store) -> Path:
    """The draft's file. Where the last one was published, a copy of that is the next."""
    folder = store.root / "draft"
    if not (folder / WAREHOUSE).exists():
        if not (store.output / WAREHOUSE).exists():
            raise GateError("There is no warehouse yet. Materialise the assets upstream first.")
        aside = store.scratch()
        shutil.copyfile(store.output / WAREHOUSE, aside / WAREHOUSE)
        store.discard(folder)
        aside.rename(folder)
    return folder / WAREHOUSE


def mark_models(warehouse: Path, models_digest: str | None) -> None:
    """Record which dbt project was built in full, or None while that is not so."""
    with connect(warehouse) as connection:
        connection.execute("update meta.format set models_digest = ?", [models_digest])


def require_built_from(warehouse: Path, data_digest: str, models_digest: str) -> None:
    """Refuse a draft that holds other data, or whose models are old or incomplete."""
    with connect(warehouse, read_only=True) as connection:
        found = connection.execute("select data_digest, models_digest from meta.format").fetchall()
    if found != [(data_digest, models_digest)]:
        raise GateError(
            "The warehouse was not built from the present inputs, results and models. "
            "Materialise the assets upstream first."
        )


def describe_columns(warehouse: Path) -> None:
    """Give each table and column the meaning and unit that the catalogue declares."""
    with connect(warehouse) as connection:
        columns = connection.execute(
            "select schema_name, table_name, column_name from duckdb_columns() "
            "where schema_name in ('raw', 'marts', 'publication') and not internal"
        ).fetchall()
        statements = [
            f"comment on table raw.{identifier(name)} is {literal(catalogue.TABLES[name].meaning)}"
            for name in {table for schema, table, _ in columns if schema == "raw"}
        ]
        for names in columns:
            if field := catalogue.FIELDS.get(names[-1]):
                text = f"{field.meaning} [{field.unit}]" if field.unit else field.meaning
                column = ".".join(map(identifier, names))
                statements.append(f"comment on column {column} is {literal(text)}")
        connection.execute(";".join(["begin", *statements, "commit"]))
