"""Parsing and building the dbt project.

dbt runs inside this process. dagster-dbt has imported it already, and its own runner would start
two more interpreters and have `dbt --version` ask the internet for the latest release.
"""

import functools
import importlib.metadata
import os
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from dbt.adapters.duckdb.connections import DuckDBConnectionManager
from dbt.cli.main import dbtRunner, dbtRunnerResult
from dbt.contracts.graph.manifest import Manifest
from dbt.parser.manifest import extended_mashumuro_decoder

import dbt_project
from orchestration.errors import CrosszoneError, GateError
from orchestration.warehouse.connection import connect
from orchestration.warehouse.store import WAREHOUSE, Store, digest_of, digest_of_files
from orchestration.workers import environment

PROJECT = Path(dbt_project.__file__).parent


@dataclass(frozen=True)
class Outcome:
    """How one model or data test ended."""

    unique_id: str
    status: str
    message: str
    seconds: float

    @property
    def is_test(self) -> bool:
        return self.unique_id.startswith("test.")


@functools.cache
def project_digest() -> str:
    """A name for this exact dbt project, as this version of dbt reads it."""
    files = [
        path
        for path in sorted(PROJECT.rglob("*"))
        if path.suffix in (".sql", ".yml", ".csv", ".md")
        and path.relative_to(PROJECT).parts[0] not in ("target", "logs", ".user.yml")
    ]
    return digest_of(
        [path.relative_to(PROJECT).as_posix() for path in files],
        digest_of_files(files),
        [importlib.metadata.version(name) for name in ("dbt-core", "dbt-duckdb")],
    )


def parsed_project(output: Path) -> Path:
    """The folder that holds the manifest: parsed once, into the user's cache or the output."""
    # A manifest holds the project's path, so two installations do not share one.
    name = f"dbt-{digest_of(project_digest(), PROJECT)}"
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "crosszone"
    try:
        return _parse_into(cache / name)
    except OSError:
        return _parse_into(output / "dagster" / name)


def build(store: Store, warehouse: Path, tag: str) -> list[Outcome]:
    """Build the tag's models and run their data tests. dbt's SQL and log go to the store."""
    command = ["build", "--select", f"tag:{tag}", "--exclude-resource-type", "unit_test"]
    return run(store, warehouse, command)


def run(store: Store, warehouse: Path, command: Sequence[str]) -> list[Outcome]:
    """Run a dbt command on the parsed project. The file must be named `WAREHOUSE`."""
    work = store.root / "dbt"
    packed = (parsed_project(store.output) / "partial_parse.msgpack").read_bytes()
    manifest = Manifest.from_msgpack(packed, decoder=extended_mashumuro_decoder)
    manifest.build_flat_graph()
    with connect(warehouse, read_only=True) as connection:
        [(memory, threads)] = connection.execute(
            "select current_setting('memory_limit'), current_setting('threads')::text"
        ).fetchall()
    with environment({"CROSSZONE_DBT_MEMORY": memory, "CROSSZONE_DBT_THREADS": threads}):
        result: Any = _invoke([*command, "--no-write-json"], warehouse, work, manifest).result
    return [
        Outcome(row.node.unique_id, str(row.status), row.message or "", row.execution_time)
        for row in result
    ]


def require_success(outcomes: Sequence[Outcome]) -> None:
    """Raise if a model or a data test failed."""
    if failed := [each for each in outcomes if each.status in ("error", "fail")]:
        error = GateError if all(each.is_test for each in failed) else CrosszoneError
        lines = [f"{each.unique_id}: {each.message}" for each in failed]
        raise error("\n".join(["dbt failed, so nothing was published.", *lines]))


def _parse_into(folder: Path) -> Path:
    if folder.exists():
        return folder
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as aside:
        work = Path(aside) / "parsed"
        # The manifest names the database after its file, so this name must be the real one.
        _invoke(["parse", "--partial-parse"], Path(aside) / WAREHOUSE, work)
        try:
            work.rename(folder)
        except OSError:
            # Another process may have parsed the same project meanwhile.
            if not folder.exists():
                raise
    return folder


def _invoke(
    command: Sequence[str], warehouse: Path, work: Path, manifest: Manifest | None = None
) -> dbtRunnerResult:
    options = {
        "--project-dir": PROJECT,
        "--profiles-dir": PROJECT,
        "--target-path": work,
        "--log-path": work,
        "--log-level": "none",
        "--log-level-file": "info",
    }
    arguments = [*command, "--no-send-anonymous-usage-stats"]
    arguments += [str(word) for option in options.items() for word in option]
    with environment({"CROSSZONE_WAREHOUSE": str(warehouse)}):
        try:
            result = dbtRunner(manifest=manifest).invoke(arguments)
        finally:
            # The adapter would hold the file until the process ends.
            DuckDBConnectionManager.close_all_connections()
    if result.exception is not None:
        if not isinstance(result.exception, Exception):
            raise result.exception
        raise CrosszoneError(f"dbt {command[0]} failed: {result.exception}") from result.exception
    return result
