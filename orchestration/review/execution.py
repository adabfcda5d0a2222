"""Solving the weeks that are not stored yet, in this process or in several."""

import traceback
from collections.abc import Callable, Sequence
from concurrent.futures import wait
from concurrent.futures.process import BrokenProcessPool

from orchestration.errors import CrosszoneError, InputError
from orchestration.progress import Progress
from orchestration.review import inputs, results
from orchestration.review.cases import Case
from orchestration.review.partitions import label_of
from orchestration.review.results import CaseResults
from orchestration.review.solving import CaseSolver
from orchestration.warehouse.store import Store
from orchestration.workers import ONE_BLAS_THREAD, environment, process_pool

Failures = dict[Case, Exception]


def solve_cases(store: Store, keys: Sequence[str], workers: int, progress: Progress) -> int:
    """Solve the cases, and count the weeks that needed it. A failed case stops no other."""
    inputs.require_pass(store)
    digest = inputs.stored(store).digest()
    cases = results.stored_cases(store)
    if unknown := [key for key in keys if key not in cases]:
        raise InputError(
            f"The stored inputs have no case {', '.join(unknown)}. "
            "Reload the definitions, and materialise the inputs again."
        )
    located, failures = [], Failures()
    for case in (cases[key] for key in keys):
        try:
            located.append(results.locate(store, digest, case))
        except CrosszoneError as error:
            failures[case] = error

    total = sum(len(each.weeks) for each in located)
    reused = sum(each.solved_count() for each in located)
    step = f"Solving weeks ({reused} already stored)" if reused else "Solving weeks"
    shown = None

    def report() -> None:
        nonlocal shown
        done = sum(each.solved_count() for each in located)
        if done != shown:
            shown = done
            progress(step, done, total)

    report()
    pending = [each for each in located if not each.is_complete()]
    if min(workers, len(pending)) > 1:
        failures |= _in_processes(store, pending, workers, report)
    else:
        failures |= _in_turn(store, pending, report)
    if failures:
        raise _summary(store, failures, len(keys))
    return total - reused


def solve_case(store: Store, place: CaseResults, on_week: Callable[[], None] | None = None) -> None:
    """Solve a case from its first week that is not stored, storing each as it ends."""
    solver = CaseSolver(inputs.stored(store).scan(), place.case)
    state, is_resuming = None, True
    for week, unit in place.weeks.items():
        is_resuming = is_resuming and unit.exists()
        if is_resuming:
            state = unit.state()
            continue
        tables, state = solver.solve(week, state)
        store.write(unit, tables, state)
        if on_week is not None:
            on_week()


def _in_turn(store: Store, pending: Sequence[CaseResults], report: Callable[[], None]) -> Failures:
    failures = Failures()
    for place in pending:
        try:
            solve_case(store, place, report)
        except Exception as error:
            failures[place.case] = error
    return failures


def _in_processes(
    store: Store, pending: Sequence[CaseResults], workers: int, report: Callable[[], None]
) -> Failures:
    with process_pool(min(workers, len(pending))) as pool:
        with environment({**ONE_BLAS_THREAD, "POLARS_MAX_THREADS": "1"}):
            futures = {place.case: pool.submit(solve_case, store, place) for place in pending}
        is_running = True
        while is_running:
            is_running = bool(wait(futures.values(), timeout=0.5).not_done)
            report()
    errors = {case: future.exception() for case, future in futures.items()}
    return {case: error for case, error in errors.items() if isinstance(error, Exception)}


def _summary(store: Store, failures: Failures, case_count: int) -> CrosszoneError:
    """One error for all failed cases, which names each cause once."""
    log = store.root / "failures.log"
    cases_by_cause: dict[str, list[str]] = {}
    for case, error in failures.items():
        if isinstance(error, BrokenProcessPool):
            cause = "A worker was killed, perhaps for want of memory. Try fewer --workers."
        elif isinstance(error, CrosszoneError | OSError):
            cause = str(error)
        else:
            cause = f"{type(error).__name__}: {error}. The traceback is in {log}."
        cases_by_cause.setdefault(cause, []).append(label_of(case))
    log.write_text(
        "\n".join("".join(traceback.format_exception(error)) for error in failures.values()),
        encoding="utf-8",
    )
    lines = [
        f"{len(failures)} of {case_count} cases failed, so nothing was published. "
        "Finished weeks are kept for the next run.",
        *(f"{'; '.join(cases)}: {cause}" for cause, cases in cases_by_cause.items()),
    ]
    is_input = all(isinstance(error, InputError) for error in failures.values())
    return (InputError if is_input else CrosszoneError)("\n".join(lines))
