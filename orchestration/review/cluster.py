"""The workers of a Dask scheduler, as a pool. Dask distributed is the extra `cluster`.

Each week goes to a named worker. Left to itself, Dask would lay a worker's death to every task that
waited there, and would move a case away from the worker that holds its PTDFs.
"""

import logging
import pickle
import time
import uuid
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from orchestration.errors import CrosszoneError, InputError
from orchestration.ingest.wording import counted
from orchestration.progress import Progress
from orchestration.review.pools import POLL_SECONDS, Lost, Outcome, Pool
from orchestration.review.weeks import Week, solve_week

if TYPE_CHECKING:
    from distributed import Client, Future

_ANSWER_SECONDS = 30


def require_scheduler(address: str, progress: Progress) -> None:
    """Fail now, and not once the study has been read, if the scheduler cannot be used."""
    progress(f"Connecting to the scheduler at {address}")
    with _connected(address):
        pass


@contextmanager
def cluster_pool(address: str, progress: Progress) -> Iterator[Pool]:
    """The scheduler's workers. When the block ends, the scheduler drops the run's tasks."""
    with _connected(address) as client:
        yield _Cluster(client, address, progress)


@dataclass(frozen=True)
class _Call:
    """Solves the week as it is unpickled.

    The task is then `pickle.loads` of bytes. So the scheduler needs no crosszone, and a worker
    with none, or with another, fails the task where it would otherwise drop its connection.
    """

    week: Week

    def __reduce__(self) -> tuple[Any, ...]:
        return solve_week, (self.week,)


class _Cluster:
    can_grow = True

    def __init__(self, client: "Client", address: str, progress: Progress) -> None:
        self._client, self._address, self._progress = client, address, progress
        self._running: dict[str, Future] = {}
        self._workers: list[str] = []
        self._look()

    def workers(self) -> list[str]:
        return self._workers

    def start(self, worker: str, week: Week) -> None:
        self._require_connection()
        key = f"crosszone-week-{uuid.uuid4().hex}"
        call = pickle.dumps(_Call(week))
        self._running[worker] = self._client.submit(pickle.loads, call, key=key, workers=[worker])

    def ended(self) -> dict[str, Outcome]:
        from distributed import KilledWorker

        until = time.monotonic() + POLL_SECONDS
        while time.monotonic() < until and not any(f.done() for f in self._running.values()):
            time.sleep(POLL_SECONDS / 10)
        self._look()
        outcomes: dict[str, Outcome] = {}
        for worker, future in list(self._running.items()):
            if worker in self._workers and not future.done():
                continue
            try:
                # An answer is kept on its worker, and is lost with it.
                is_there = worker in self._workers
                outcomes[worker] = future.result(_ANSWER_SECONDS) if is_there else Lost()
            except (KilledWorker, CancelledError, TimeoutError):
                outcomes[worker] = Lost()
            except Exception as error:
                outcomes[worker] = error
            self._require_connection()
            self._running.pop(worker).release()
        return outcomes

    def _look(self) -> None:
        """Ask who is there. A worker that Dask has paused for its memory would start nothing."""
        self._require_connection()
        found = self._client.scheduler_info(n_workers=-1).get("workers", {})
        self._require_connection()
        before = len(self._workers)
        self._workers = [
            address
            for address, worker in found.items()
            if worker["status"] == "running"
            or worker["metrics"].get("task_counts", {}).get("executing")
        ]
        if self._workers and len(self._workers) != before:
            line = f"The scheduler has {counted(len(self._workers), 'worker')}"
            if any(found[address]["nthreads"] > 1 for address in self._workers):
                line += ". Each uses one thread: start them with --nworkers N --nthreads 1"
            self._progress(line)

    def _require_connection(self) -> None:
        if self._client.status != "running":
            raise CrosszoneError(
                f"The scheduler at {self._address} was lost. Finished weeks are kept: start it "
                "again, and run the same command."
            )


@contextmanager
def _connected(address: str) -> Iterator["Client"]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "A scheduler needs Dask distributed, which is not installed. "
            "Run: pip install 'crosszone[cluster]'."
        ) from None
    cure = "Give the address that `dask scheduler` prints, such as tcp://10.0.0.5:8786."
    if not address.strip():
        raise InputError(f"The scheduler's address is empty. {cure}")
    # Dask logs a traceback for each fault that is reported here in words.
    log = logging.getLogger("distributed")
    level = log.level
    log.setLevel(logging.CRITICAL + 1)
    try:
        try:
            client = Client(address, name="crosszone", set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise InputError(f"No Dask scheduler answers at '{address}': {error}. {cure}") from None
        try:
            yield client
        finally:
            client.close()
    finally:
        log.setLevel(level)
