"""A study whose weeks depend on each other, and the results that a run stores for it."""

import numpy as np
import polars as pl
from polars.testing import assert_frame_equal

from orchestration.review import execution, inputs, results
from orchestration.warehouse.store import open_store
from tests import studies

WEEKS = 3 * 2
"""Three cases of two weeks."""


def gated(folder, **settings):
    """Write the study, and store and gate its inputs in `folder/output`."""
    studies.triangle(folder, _with_memory(), **settings)
    with open_store(folder / "output") as store:
        inputs.ingest(store, folder)
        inputs.run_gate(store, lambda counts: {k for k, n in counts.items() if n != 0}).enforce()
    return folder


def solve(store, workers=None, progress=lambda *_: None, scheduler=None):
    keys = list(results.stored_cases(store))
    return execution.solve_cases(store, keys, workers, progress, scheduler)


def stored_weeks(study):
    """The folders of the weeks that are stored, each named by its case's fingerprint."""
    root = study / "output" / "store" / results.GROUP
    return {path.relative_to(root): path for path in root.glob("*/*/")}


def assert_same_results(study, plain):
    """Every stored table of every week, to the last bit, but for the time that solves took."""
    found, expected = stored_weeks(study), stored_weeks(plain)
    assert found.keys() == expected.keys() and len(found) == WEEKS
    for week, folder in expected.items():
        names = {path.name for path in folder.glob("*.parquet")}
        assert names and names == {path.name for path in found[week].glob("*.parquet")}
        for name in names:
            both = (pl.read_parquet(each / name) for each in (found[week], folder))
            assert_frame_equal(*(t.drop("seconds", strict=False) for t in both), check_exact=True)


def _with_memory():
    """The triangle with a reservoir, which hands its level from one week to the next."""
    network = studies.triangle_network(168 + 24)
    network.loads_t.p_set["S"] = np.random.default_rng(0).uniform(500, 1300, 168 + 24).round()
    network.add("StorageUnit", "lake", bus="S", p_nom=100, max_hours=200, inflow=20.0)
    return network
