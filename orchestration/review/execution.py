"""Solving the weeks that are not stored yet: in this process, in several, or on a cluster."""

import shutil
from collections.abc import Mapping, Sequence

from orchestration.errors import CrosszoneError, InputError
from orchestration.progress import Progress
from orchestration.review import inputs, results
from orchestration.review.cases import Case
from orchestration.review.cluster import cluster_pool
from orchestration.review.dispatching import Dispatcher
from orchestration.review.partitions import label_of
from orchestration.review.pools import local_pool
from orchestration.review.software import SOFTWARE
from orchestration.review.weeks import Batch, Failure
from orchestration.warehouse.store import Store


def solve_cases(
    store: Store,
    keys: Sequence[str],
    workers: int | None,
    progress: Progress,
    scheduler: str | None = None,
) -> int:
    """Solve the cases, and count the weeks that needed it. A failed case stops no other.

    `workers` is the most cases at once: by default one, or all that a scheduler has workers for.
    """
    inputs.require_pass(store)
    digest = inputs.stored(store).digest()
    cases = results.stored_cases(store)
    if unknown := [key for key in keys if key not in cases]:
        raise InputError(
            f"The stored inputs have no case {', '.join(unknown)}. "
            "Reload the definitions, and materialise the inputs again."
        )
    located, failures = [], {}
    for case in (cases[key] for key in keys):
        try:
            located.append(results.locate(store, digest, case))
        except CrosszoneError as error:
            failures[case] = Failure.of(error)

    batch = Batch(store, store.scratch(), digest, SOFTWARE)
    dispatcher = Dispatcher(batch, located, progress)
    default = 1 if scheduler is None else len(keys)
    most = min(workers or default, dispatcher.cases_left)
    try:
        with local_pool(most) if scheduler is None else cluster_pool(scheduler, progress) as pool:
            dispatcher.run(pool, most)
    finally:
        # A worker that finds the inbox gone writes nothing.
        shutil.rmtree(batch.inbox, ignore_errors=True)
    dispatcher.show_count()
    if failures := failures | dispatcher.failures:
        raise _summary(store, failures, len(keys))
    return dispatcher.solved


def _summary(store: Store, failures: Mapping[Case, Failure], case_count: int) -> CrosszoneError:
    """One error for all failed cases, which names each cause once."""
    cases_by_cause: dict[str, list[str]] = {}
    for case, failure in failures.items():
        cases_by_cause.setdefault(failure.cause, []).append(label_of(case))
    lines = [
        f"{len(failures)} of {case_count} cases failed, so nothing was published. "
        "Finished weeks are kept for the next run.",
        *(f"{'; '.join(cases)}: {cause}" for cause, cases in cases_by_cause.items()),
    ]
    if traces := [failure.trace for failure in failures.values() if failure.trace]:
        log = store.root / "failures.log"
        log.write_text("\n".join(traces), encoding="utf-8")
        lines.append(f"The traceback is in {log}.")
    is_input = all(failure.is_input for failure in failures.values())
    return (InputError if is_input else CrosszoneError)("\n".join(lines))
