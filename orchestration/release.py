"""The last step of both jobs: from a draft warehouse that passed its gate to a publication."""

from collections.abc import Callable, Sequence
from pathlib import Path

from orchestration.errors import CrosszoneError
from orchestration.quality import gates
from orchestration.quality.rules import Rule
from orchestration.warehouse import draft, models
from orchestration.warehouse.store import REPORT, WAREHOUSE, WAREHOUSE_LOG, Store, digest_of_files


def publication_gate(rules: Sequence[Rule]) -> gates.Gate:
    """The gate that a draft warehouse must pass."""
    return gates.Gate(
        "publication", rules, "Nothing was published, and any earlier publication is unchanged."
    )


def prepare(
    store: Store, gate: gates.Gate, data_digest: str, render_report: Callable[[Path, Path], Path]
) -> Path:
    """A folder for `Store.swap_in`, if the draft holds exactly this data and passed the gate."""
    from reports.exports import export_publication

    warehouse = draft.current(store)
    # Where DuckDB cannot move its log into the file on closing, it leaves the log and says nothing.
    if warehouse.with_name(WAREHOUSE_LOG).exists():
        raise CrosszoneError(
            "The warehouse was not written in full, so nothing was published. Make sure that "
            f"there is room in {store.output}, and run again."
        )
    gates.require_pass(store, gate, digest_of_files([warehouse]))
    draft.require_built_from(warehouse, data_digest, models.project_digest())

    aside = store.scratch()
    export_publication(warehouse, aside / "publication")
    render_report(warehouse, aside / REPORT.parent)
    warehouse.rename(aside / WAREHOUSE)
    return aside
