"""The output folder: its lock, its publication, and the Parquet store inside it.

    crosszone.json      the format version, and the job that the folder belongs to
    warehouse.duckdb, publication/, report/      the last good publication
    store/              units of Parquet tables, gate verdicts and work in progress

A unit is a folder that appears whole or not at all, so a run can be killed at any moment.
"""

import hashlib
import json
import shutil
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

import filelock
import polars as pl

from orchestration.errors import CrosszoneError, InputError
from orchestration.warehouse import versions
from orchestration.warehouse.durable import sync, write_json
from orchestration.warehouse.versions import MARKER, WAREHOUSE, Job

REPORT = Path("report", "index.html")
PUBLISHED = (WAREHOUSE, "publication", "report")
PUBLIC = "public"
WAREHOUSE_LOG = f"{WAREHOUSE}.wal"
_STATE = "state.bin"
# DuckDB writes rows twice if it must merge row groups of another size as it loads them.
_DUCKDB_ROW_GROUP = 122_880


def digest_of(*values: object) -> str:
    """A name for plain values that is safe as a path, whatever text they hold."""
    return hashlib.sha256(json.dumps(values, default=str).encode()).hexdigest()[:24]


def digest_of_files(paths: Iterable[Path]) -> str:
    """A name for the files' exact contents, wherever they are kept."""
    found = []
    for path in paths:
        with path.open("rb") as file:
            found.append((path.name, hashlib.file_digest(file, "sha256").hexdigest()))
    return digest_of(found)


@dataclass(frozen=True)
class Unit:
    """Tables that are written together, with the state that the next unit starts from."""

    folder: Path

    def exists(self) -> bool:
        return self.folder.is_dir()

    def files(self) -> dict[str, Path]:
        """Each table's file."""
        return {path.stem: path for path in sorted(self.folder.glob("*.parquet"))}

    def read(self) -> dict[str, pl.DataFrame]:
        return {name: table.collect() for name, table in self.scan().items()}

    def scan(self) -> dict[str, pl.LazyFrame]:
        return {
            name: pl.scan_parquet(path, glob=False, hive_partitioning=False)
            for name, path in self.files().items()
        }

    def state(self) -> bytes:
        return (self.folder / _STATE).read_bytes()

    def digest(self) -> str:
        return digest_of_files(self.files().values())


@dataclass(frozen=True)
class Store:
    """An output folder. Get one from `open_store`, which holds its lock."""

    output: Path

    @property
    def root(self) -> Path:
        return self.output / "store"

    def unit(self, *names: str) -> Unit:
        """The unit at a path of generated names. No user's text may be among them."""
        return Unit(self.root.joinpath(*names))

    def units(self, group: str) -> list[Unit]:
        """The units of a group, by name."""
        return [Unit(path) for path in sorted((self.root / group).glob("[!.]*/"))]

    def write(self, unit: Unit, tables: Mapping[str, pl.DataFrame], state: bytes = b"") -> None:
        """Store the tables as the unit, in place of whatever it held."""
        aside = self.scratch()
        for name, frame in tables.items():
            with (aside / f"{name}.parquet").open("wb") as file:
                frame.write_parquet(file, row_group_size=_DUCKDB_ROW_GROUP)
        (aside / _STATE).write_bytes(state)
        sync(aside)
        self.move(Unit(aside), unit)

    def move(self, unit: Unit, target: Unit) -> None:
        """Make the unit the target, in place of whatever that held."""
        target.folder.parent.mkdir(parents=True, exist_ok=True)
        # Replacing a folder takes two renames. After a kill between them, the old one is put back.
        name = quote(target.folder.relative_to(self.root).as_posix(), safe="")
        replaced = self.root / "replaced" / name
        if target.exists():
            replaced.parent.mkdir(exist_ok=True)
            self.discard(replaced)
            target.folder.rename(replaced)
        unit.folder.rename(target.folder)
        self.discard(replaced)

    def keep_only(self, group: str, names: Iterable[str]) -> None:
        """Delete whatever else the group of units holds."""
        kept = set(names)
        for path in list((self.root / group).iterdir()):
            if path.name not in kept:
                self.discard(path)

    def write_record(self, name: str, record: Mapping[str, Any]) -> None:
        """Keep a small fact, such as a gate's verdict."""
        write_json(self.root / f"{name}.json", record)

    def read_record(self, name: str) -> dict[str, Any] | None:
        path = self.root / f"{name}.json"
        return json.loads(path.read_text(encoding="utf-8")) if path.exists() else None

    def scratch(self) -> Path:
        """An empty folder on the same disk. Whatever is left in it goes with the lock."""
        folder = self.root / "scratch" / uuid.uuid4().hex
        folder.mkdir(parents=True)
        return folder

    def discard(self, path: Path) -> None:
        """Delete a file or folder, if it is there, without ever leaving half of it in place."""
        if path.exists():
            bin_ = self.scratch()
            path.rename(bin_ / path.name)
            shutil.rmtree(bin_, ignore_errors=True)

    def has_public_edition(self) -> bool:
        """Whether `public/` is there and is ours, and not some folder of the user's."""
        public = self.output / PUBLIC
        return (public / REPORT).exists() and (public / "publication").is_dir()

    def swap_in(self, folder: Path) -> None:
        """Make the folder's warehouse, tables and report the publication."""
        sync(folder)
        (folder / "old").mkdir()
        folder.rename(self.root / "ready")
        self._finish_swap()

    def _recover(self) -> None:
        """Finish or undo what was cut short, and free the space of work in progress."""
        shutil.rmtree(self.root / "scratch", ignore_errors=True)
        for replaced in list((self.root / "replaced").glob("*")):
            if (target := self.root / unquote(replaced.name)).exists():
                self.discard(replaced)
            else:
                replaced.rename(target)
        self._finish_swap()

    def _finish_swap(self) -> None:
        """Move in what is ready. Only renames come between the old publication and the new."""
        ready = self.root / "ready"
        if not ready.exists():
            return

        def retire(name: str) -> None:
            if (self.output / name).exists():
                (self.output / name).rename(ready / "old" / f"{name}.{uuid.uuid4().hex}")

        try:
            if (ready / WAREHOUSE).exists():
                # DuckDB opens no file that has the log of another beside it.
                retire(WAREHOUSE_LOG)
                if self.has_public_edition() and not (ready / PUBLIC).exists():
                    retire(PUBLIC)
                (ready / WAREHOUSE).replace(self.output / WAREHOUSE)
            for name in (*PUBLISHED, PUBLIC):
                if (ready / name).exists():
                    retire(name)
                    (ready / name).rename(self.output / name)
        except PermissionError as error:
            raise CrosszoneError(
                f"The publication in {self.output} cannot be replaced ({error}). Close any "
                "program that holds one of its files open, and run again."
            ) from error
        self.discard(ready)


@contextmanager
def open_store(
    output: Path, job: Job = "review", on_wait: Callable[[str], None] = lambda _: None
) -> Iterator[Store]:
    """The output folder, created if need be, and locked against any other run.

    A balancing run is short and nobody may be watching, so it waits its turn. A review does not.
    """
    store = Store(output.resolve())
    claim(store.output, job)
    lock = filelock.FileLock(store.root / "lock", timeout=0)
    try:
        lock.acquire()
    except filelock.Timeout:
        if job == "review":
            raise CrosszoneError(
                f"Another run is writing to {output}. Wait for it to end, or choose another --out."
            ) from None
        on_wait(f"Waiting for another run on {output}")
        lock.acquire(timeout=-1, poll_interval=0.2)
    try:
        versions.migrate(store.output)
        store._recover()
        try:
            yield store
        finally:
            # Nothing may hide why the run ended. The next one tries again, and says what fails.
            with suppress(OSError, CrosszoneError):
                store._recover()
    finally:
        lock.release()


def claim(output: Path, job: Job) -> None:
    """Mark the folder as the job's output, unless it is someone else's or from a newer version."""
    # Listed before the marker is looked for, as another run may be making both right now.
    taken = [output / name for name in (*PUBLISHED, "store") if (output / name).exists()]
    owner = versions.job_of_output(output)
    if owner not in (None, job):
        raise InputError.at(
            output,
            f"this is the output of the {owner} job, which the {job} job would replace",
            "Choose another --out. Nothing was changed.",
        )
    if owner is None and taken:
        raise InputError.at(
            taken[0],
            f"a run would replace this, but there is no {MARKER} to show that it is ours",
            "Move it away, or choose another --out.",
        )
    try:
        output.mkdir(parents=True, exist_ok=True)
        if owner is None:
            versions.mark(output, job)
        (output / "store").mkdir(exist_ok=True)
    except OSError as error:
        raise InputError.at(
            output, f"cannot write here ({error.strerror})", "Choose another folder with --out."
        ) from error
