"""A worker's task: one week of one case, wherever the worker runs.

A worker stores no result. It leaves the week in the run's inbox, and the run, which holds the lock
on the output folder, moves it into place. So a worker that outlives its run, or that was given up
for dead, can change no result.
"""

import functools
import os
import threading
import traceback
import uuid
from dataclasses import dataclass
from pathlib import Path

from polars.exceptions import PanicException

from orchestration.errors import CrosszoneError, InputError
from orchestration.review import inputs, results, solving
from orchestration.review.cases import Case
from orchestration.review.results import CaseResults
from orchestration.review.software import SOFTWARE
from orchestration.warehouse.store import Store, Unit

# The limit on BLAS threads is the whole process's, so a week that ends would lift it for another.
_ONE_AT_A_TIME = threading.Lock()


class UnfitWorkerError(CrosszoneError):
    """This worker must not solve the week, though another may."""


@dataclass(frozen=True)
class Batch:
    """What all weeks of one run share."""

    store: Store
    inbox: Path
    inputs_digest: str
    software: dict[str, str]


@dataclass(frozen=True)
class Week:
    batch: Batch
    place: CaseResults
    number: int


@dataclass(frozen=True)
class Failure:
    """Why a case failed. Plain text, as not every exception survives the way from a worker."""

    cause: str
    is_input: bool = False
    trace: str = ""

    @classmethod
    def of(cls, error: BaseException) -> "Failure":
        if isinstance(error, CrosszoneError | OSError):
            return cls(str(error), isinstance(error, InputError))
        trace = "".join(traceback.format_exception(error))
        return cls(f"{type(error).__name__}: {error}.", trace=trace)


def solve_week(week: Week) -> Unit | Failure:
    """Solve the week from the state of the one before, and say where in the inbox it is."""
    batch, place = week.batch, week.place
    with _ONE_AT_A_TIME:
        _require_fit(week)
        try:
            earlier = [unit for number, unit in place.weeks.items() if number < week.number]
            solver = _solver(batch.store, batch.inbox, place.case)
            tables, state = solver.solve(week.number, earlier[-1].state() if earlier else None)
            if not batch.inbox.is_dir():
                return Failure(f"{batch.inbox} was deleted while the week was being solved.")
            solved = Unit(batch.inbox / uuid.uuid4().hex)
            batch.store.write(solved, tables, state)
        except (Exception, PanicException) as error:
            return Failure.of(error)
        return solved


def forget_case() -> None:
    """Free the memory of the case that this process solved last."""
    _solver.cache_clear()


@functools.lru_cache(maxsize=1)
def _solver(store: Store, inbox: Path, case: Case) -> solving.CaseSolver:
    """Kept from week to week, with its PTDFs. The inbox is in the key, as runs differ in inputs."""
    return solving.CaseSolver(inputs.stored(store).scan(), case)


def _require_fit(week: Week) -> None:
    batch, place = week.batch, week.place
    if other := [name for name, own in SOFTWARE.items() if batch.software.get(name) != own]:
        found = (f"{n} {SOFTWARE[n]} where the run has {batch.software.get(n)}" for n in other)
        raise UnfitWorkerError(
            f"It has {', and '.join(found)}. Start it again from the run's environment."
        )
    # The inbox has a random name, so a copy of the folder does not pass for the folder.
    if not os.access(batch.inbox, os.W_OK):
        raise UnfitWorkerError(
            f"It cannot write to {batch.store.output}. Put the output on storage that every "
            "worker has at that path, and run the workers as the same user."
        )
    if results.locate(batch.store, batch.inputs_digest, place.case).name != place.name:
        raise UnfitWorkerError(
            "It finds other inputs or solver code than the run did. Start it again from the "
            "run's environment."
        )
