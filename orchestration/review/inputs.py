"""A review's inputs in the store, and the gate that they must pass."""

from pathlib import Path

import polars as pl

from orchestration import catalogue
from orchestration.ingest.review.study import read_study, study_outline
from orchestration.quality import gates, review_assessment, review_capacity, review_inputs
from orchestration.quality.expectations import Judge
from orchestration.review import public_edition
from orchestration.warehouse.store import Store, Unit
from orchestration.warehouse.versions import job_of_output

_CACHE = "cache"
_RULES = (*review_inputs.RULES, *review_capacity.INPUT_RULES, *review_assessment.INPUT_RULES)
GATE = gates.Gate("input", _RULES, "Nothing was solved or published.")


def stored(store: Store) -> Unit:
    """Where the inputs are kept."""
    return store.unit("inputs")


def outline(study: Path, output: Path) -> list[tuple[str, int, str]]:
    """The study's cases, from what an earlier run has parsed. It makes no output folder."""
    cache = Store(output).root / _CACHE
    return study_outline(study, cache if job_of_output(output) == "review" else None)


def ingest(store: Store, study: Path) -> dict[str, pl.DataFrame]:
    """Read the study's files, and store their tables."""
    found = read_study(study, store.root / _CACHE)
    tables = {name: catalogue.conform(name, found[name]) for name in catalogue.REVIEW_INPUTS}
    public_edition.remember(store, study, tables["nodes"]["country"].drop_nulls())
    store.write(stored(store), tables)
    return tables


def run_gate(store: Store, judge: Judge) -> gates.Verdict:
    """Check the stored inputs."""
    return gates.gate_unit(store, GATE, stored(store), judge)


def require_pass(store: Store) -> gates.Verdict:
    """The gate's pass on exactly the inputs that are stored."""
    return gates.require_pass(store, GATE, stored(store).digest())
