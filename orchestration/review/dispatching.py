"""Handing weeks to a pool's workers, and storing each as it comes back."""

from collections import Counter
from collections.abc import Sequence
from itertools import dropwhile

from orchestration.errors import InputError
from orchestration.progress import Progress
from orchestration.review.cases import Case
from orchestration.review.partitions import label_of
from orchestration.review.pools import Lost, Outcome, Pool
from orchestration.review.results import CaseResults
from orchestration.review.weeks import Batch, Failure, UnfitWorkerError, Week
from orchestration.warehouse.store import Unit

_MOST_LOSSES = 3


def weeks_to_solve(place: CaseResults) -> list[int]:
    """From the first that is not stored, as each week starts from the one before."""
    return list(dropwhile(lambda number: place.weeks[number].exists(), place.weeks))


class Dispatcher:
    """A case's weeks go in order, to one worker for as long as it lives."""

    def __init__(self, batch: Batch, places: Sequence[CaseResults], progress: Progress) -> None:
        self._batch, self._progress = batch, progress
        self._places = {place.case: place for place in places}
        self._left = {place.case: left for place in places if (left := weeks_to_solve(place))}
        self._total = sum(len(place.weeks) for place in places)
        self._reused = self._total - sum(map(len, self._left.values()))
        self._running: dict[str, Case] = {}
        self._refused: dict[str, str] = {}
        self._losses = Counter[tuple[Case, int]]()
        self._shown: tuple[str, int, int | None] | None = None
        self.solved = 0
        self.failures: dict[Case, Failure] = {}

    @property
    def cases_left(self) -> int:
        return len(self._left)

    def run(self, pool: Pool, most: int) -> None:
        """Solve every case to its end or its failure, at `most` so many at once."""
        while self._left:
            for worker in self._fit_workers(pool):
                waiting = [case for case in self._left if case not in self._running.values()]
                if waiting and worker not in self._running and len(self._running) < most:
                    # The longest first, so that it does not run on alone at the end.
                    self._start(pool, worker, max(waiting, key=lambda c: len(self._left[c])))
            if self._running:
                self.show_count()
            else:
                self._show("Waiting for workers to join the scheduler")
            for worker, outcome in pool.ended().items():
                self._take(pool, worker, outcome)

    def show_count(self) -> None:
        stored = f" ({self._reused} already stored)" if self._reused else ""
        self._show(f"Solving weeks{stored}", self._reused + self.solved, self._total)

    def _fit_workers(self, pool: Pool) -> list[str]:
        """Waiting for others makes sense only once some worker has shown that one can be fit."""
        present = pool.workers()
        fit = [worker for worker in present if worker not in self._refused]
        if present and not fit and not self._running and not (pool.can_grow and self.solved):
            reasons = dict.fromkeys(self._refused[worker] for worker in present)
            raise InputError("\n".join(["Every worker was refused.", *reasons]))
        return fit

    def _start(self, pool: Pool, worker: str, case: Case) -> None:
        self._running[worker] = case
        pool.start(worker, Week(self._batch, self._places[case], self._left[case][0]))

    def _take(self, pool: Pool, worker: str, outcome: Outcome) -> None:
        case = self._running.pop(worker)
        left = self._left[case]
        if isinstance(outcome, Unit):
            self._batch.store.move(outcome, self._places[case].weeks[left.pop(0)])
            self.solved += 1
            if left:
                self._start(pool, worker, case)
            else:
                del self._left[case]
        elif isinstance(outcome, Failure):
            self._fail(case, outcome)
        elif isinstance(outcome, Lost):
            self._show(f"Worker {worker} was lost in week {left[0]} of {label_of(case)}")
            self._losses[case, left[0]] += 1
            if self._losses[case, left[0]] == _MOST_LOSSES:
                cause = (
                    f"Week {left[0]} lost its worker {_MOST_LOSSES} times, perhaps for want of "
                    "memory. Give each worker more, or use fewer of them."
                )
                self._fail(case, Failure(cause))
        else:
            self._refused[worker] = _refusal(outcome)
            self._show(f"Worker {worker} is refused. {self._refused[worker]}")

    def _fail(self, case: Case, failure: Failure) -> None:
        del self._left[case]
        self.failures[case] = failure
        if self._left:
            self._show(f"{label_of(case)} failed, and the other cases go on")

    def _show(self, step: str, done: int = 0, total: int | None = None) -> None:
        if (step, done, total) != self._shown:
            self._shown = step, done, total
            self._progress(step, done, total)


def _refusal(error: BaseException) -> str:
    if isinstance(error, UnfitWorkerError):
        return str(error)
    return (
        f"It cannot run this crosszone ({type(error).__name__}: {error}). "
        "Start it from the run's environment."
    )
