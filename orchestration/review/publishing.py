"""From a review's stored results to its warehouse, publication tables and report."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from orchestration import catalogue, release
from orchestration.quality import (
    gates,
    review_assessment,
    review_capacity,
    review_publication,
    schedule_checker,
)
from orchestration.quality.expectations import Judge
from orchestration.review import inputs, public_edition, results
from orchestration.warehouse import batches, draft
from orchestration.warehouse.store import REPORT, Store, digest_of

_RULES = review_publication.RULES + review_capacity.PUBLICATION_RULES + schedule_checker.RULES
_RULES += review_assessment.PUBLICATION_RULES
GATE = replace(release.publication_gate(_RULES), prepare=schedule_checker.check_schedules)


def load(store: Store) -> list[str]:
    """Start a draft warehouse from the inputs and every case's results. Names its tables."""
    cases = results.require_every_case(store)
    files: dict[str, list[Path]] = {
        name: [] for name in (*catalogue.REVIEW_INPUTS, *catalogue.REVIEW_RESULTS)
    }
    for unit in (inputs.stored(store), *(unit for case in cases for unit in case.weeks.values())):
        for name, path in unit.files().items():
            files[name].append(path)
    memory_mb = batches.week_memory_mb(_week_bytes(cases))
    draft.start(store, files, _data_digest(store, cases), memory_mb)
    return list(files)


def run_gate(store: Store, judge: Judge) -> gates.Verdict:
    """Check the draft warehouse."""
    earlier = [inputs.require_pass(store)]
    return gates.gate_warehouse(store, GATE, draft.current(store), judge, earlier)


def publish(store: Store) -> Path:
    """Replace the publication, if the draft holds every case and passed. Returns the report."""
    # Imported here: charts are slow to import, and no other step needs them.
    from reports.review import render_report

    cases = results.require_every_case(store)
    ready = release.prepare(store, GATE, _data_digest(store, cases), render_report)
    public_edition.write_if_asked(store, ready)
    store.swap_in(ready)
    # Only now, so that a run with a mistake in its inputs costs no earlier work.
    store.keep_only(results.GROUP, (case.name for case in cases))
    return store.output / REPORT


def _week_bytes(cases: Sequence[results.CaseResults]) -> Iterable[int]:
    sizes = Counter[tuple[str, int, int]]()
    for each in cases:
        for week, unit in each.weeks.items():
            size = sum(path.stat().st_size for path in unit.files().values())
            sizes[each.case.scenario, each.case.climate_year, week] += size
    return sizes.values()


def _data_digest(store: Store, cases: Sequence[results.CaseResults]) -> str:
    return digest_of(inputs.stored(store).digest(), [case.name for case in cases])
