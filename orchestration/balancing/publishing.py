"""From a platform's stored days to its warehouse, publication tables and report."""

from contextlib import suppress
from pathlib import Path

from orchestration import catalogue, release
from orchestration.balancing import (
    allocating,
    allocations,
    curtailing,
    gaps,
    history,
    inputs,
    refusals,
    validating,
)
from orchestration.errors import GateError
from orchestration.quality import balancing_forecasts, balancing_publication, gates
from orchestration.quality.expectations import Judge
from orchestration.warehouse import draft, models
from orchestration.warehouse.store import REPORT, Store, digest_of

GATE = release.publication_gate((*balancing_publication.RULES, *balancing_forecasts.RULES))


def load(store: Store) -> list[str]:
    """Start a draft warehouse from the inputs and every stored day. Names its tables."""
    inputs.require_pass(store)
    validating.refresh(store)
    derived = store.unit("derived")
    curtailed = {"curtailment_results": curtailing.curtailment_results(store)}
    store.write(derived, {**history.additions(store), **curtailed})

    files: dict[str, list[Path]] = {name: [] for name in catalogue.BALANCING_TABLES}
    days = [each.unit for each in (*allocations.firm(store), *allocations.waiting(store))]
    for unit in (inputs.stored(store), derived, validating.latest(store), *days):
        for name, path in unit.files().items():
            files[name].append(path)
    draft.start(store, files, _data_digest(store))
    return list(files)


def run_gate(store: Store, judge: Judge) -> gates.Verdict:
    """Check the draft. If new days fail it and others may pass, check a draft without them."""
    earlier = [inputs.require_pass(store)]
    # A validation does not need this pass, and lists it only if there is one.
    with suppress(GateError):
        earlier.append(inputs.require_pass(store, inputs.ALLOCATION_GATE))
    while True:
        verdict = gates.gate_warehouse(store, GATE, draft.current(store), judge, earlier)
        if not verdict.failures or not _withdraw_failing_days(store, verdict):
            return verdict
        load(store)
        warehouse = draft.current(store)
        models.require_success(models.build(store, warehouse, "balancing"))
        draft.mark_models(warehouse, models.project_digest())
        draft.describe_columns(warehouse)


def publish(store: Store) -> Path:
    """Make the waiting days firm and replace the publication, if the draft passed."""
    # Imported here: charts are slow to import, and no other step needs them.
    from reports.balancing.report import render_report

    inputs.require_pass(store)
    ready = release.prepare(store, GATE, _data_digest(store), render_report)
    replace_publication(store, ready)
    return store.output / REPORT


def replace_publication(store: Store, ready: Path) -> None:
    """In this order, a kill never leaves a day shown that a later run could solve again."""
    history.remember(store)
    allocations.make_firm(store)
    validating.make_firm(store)
    store.swap_in(ready)
    firm = {
        "allocated": allocations.published_versions(store),
        "validated": validating.published_days(store),
    }
    gaps.record_published(store, firm)


def _withdraw_failing_days(store: Store, verdict: gates.Verdict) -> bool:
    """Drop the waiting days that the failing rows name. True if that leaves others waiting.

    The waiting days after them are solved again, so that none rests on a day that failed.
    """
    waiting = allocations.waiting(store)
    by_day = gates.verdicts_by(draft.current(store), verdict, "delivery_day")
    refused: refusals.Refusals = {
        each.day: GateError(by_day[each.day].explain("This day was not published."))
        for each in waiting
        if each.day in by_day
    }
    if not refused:
        return False
    dropped = [each for each in waiting if each.day >= min(refused)]
    for each in reversed(dropped):
        store.discard(each.unit.folder)
    later = [each.day for each in dropped if each.day not in refused]
    refused |= allocating.solve_in_turn(store, later, lambda *_: None)[1]
    refusals.record(store, "allocated", refused, refused)
    return len(refused) < len(waiting)


def _data_digest(store: Store) -> str:
    validation = validating.latest(store)
    days = (*allocations.firm(store), *allocations.waiting(store))
    return digest_of(
        inputs.stored(store).digest(),
        validation.state() if validation.exists() else None,
        sorted({each.name: each.digest for each in days}.items()),
    )
