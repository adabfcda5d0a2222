"""Who solves the weeks: what any pool of workers offers, and the two on this machine."""

from collections.abc import Iterator
from concurrent import futures
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from typing import Protocol

from orchestration.review import weeks
from orchestration.review.weeks import Failure, Week
from orchestration.warehouse.store import Unit
from orchestration.workers import ONE_BLAS_THREAD, environment, process_pool

POLL_SECONDS = 0.5


@dataclass(frozen=True)
class Lost:
    """The worker died or went away before it answered."""


Outcome = Unit | Failure | Lost | BaseException
"""A week solved, a case failed, a worker lost, or why a worker could not take the week on."""


class Pool(Protocol):
    """Workers that have one week each at most, so that a death is laid to the right week."""

    can_grow: bool
    """Whether other workers may yet join."""

    def workers(self) -> list[str]:
        """The names of those that are there now, busy or not."""

    def start(self, worker: str, week: Week) -> None: ...

    def ended(self) -> dict[str, Outcome]:
        """By worker, the weeks that have ended since the last call. It waits a moment for one."""


class ThisProcess:
    """The one worker of a run that asks for no more."""

    can_grow = False

    def __init__(self) -> None:
        self._started: dict[str, Week] = {}

    def workers(self) -> list[str]:
        return ["1"]

    def start(self, worker: str, week: Week) -> None:
        self._started[worker] = week

    def ended(self) -> dict[str, Outcome]:
        worker, week = self._started.popitem()
        return {worker: weeks.solve_week(week)}


class Processes:
    """Each worker is an executor of its own, as one death breaks a whole executor."""

    can_grow = False

    def __init__(self, size: int) -> None:
        self._stacks = {str(number + 1): ExitStack() for number in range(size)}
        self._executors: dict[str, futures.Executor] = {}
        self._running: dict[str, futures.Future[Unit | Failure]] = {}

    def workers(self) -> list[str]:
        return list(self._stacks)

    def start(self, worker: str, week: Week) -> None:
        if worker not in self._executors:
            self._executors[worker] = self._stacks[worker].enter_context(process_pool(1))
        try:
            with environment({**ONE_BLAS_THREAD, "POLARS_MAX_THREADS": "1"}):
                self._running[worker] = self._executors[worker].submit(weeks.solve_week, week)
        except BrokenProcessPool:
            # It died while idle, which is no fault of this week.
            self._stop(worker)
            self.start(worker, week)

    def ended(self) -> dict[str, Outcome]:
        done = futures.wait(self._running.values(), POLL_SECONDS, futures.FIRST_COMPLETED).done
        outcomes: dict[str, Outcome] = {}
        for worker in [name for name, future in self._running.items() if future in done]:
            future = self._running.pop(worker)
            if isinstance(future.exception(), BrokenProcessPool):
                self._stop(worker)
                outcomes[worker] = Lost()
            else:
                outcomes[worker] = future.exception() or future.result()
        return outcomes

    def close(self) -> None:
        for worker in list(self._executors):
            self._stop(worker)

    def _stop(self, worker: str) -> None:
        del self._executors[worker]
        self._stacks[worker].close()


@contextmanager
def local_pool(size: int) -> Iterator[Pool]:
    """Workers on this machine, which stop when the block ends."""
    with ExitStack() as stack:
        stack.callback(weeks.forget_case)
        yield stack.enter_context(closing(Processes(size))) if size > 1 else ThisProcess()
