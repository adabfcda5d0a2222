"""The Great Expectations suite that both gates run on their counts of failing rows."""

import functools
import gc
import os
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, Protocol

from orchestration.workers import process_pool


class Judge(Protocol):
    """Given each rule's count of failing rows, names the rules that fail."""

    def __call__(self, counts: Mapping[str, int | None], /) -> set[str]: ...


def failed_rules(counts: Mapping[str, int | None]) -> set[str]:
    """Expect every rule to have been counted, and to have no failing row."""
    import pandas as pd

    batches, suite = _suite()
    frame = pd.DataFrame({"failing_rows": pd.Series(counts, dtype="float64")})
    batch = batches.get_batch({"dataframe": frame.reset_index(names="rule")})
    outcome = batch.validate(
        suite,
        result_format={"result_format": "COMPLETE", "unexpected_index_column_names": ["rule"]},
    )
    failed = {
        row["rule"]
        for result in outcome.results
        for row in result.result.get("unexpected_index_list") or ()
    }
    if not outcome.success and not failed:
        raise RuntimeError(f"Great Expectations could not judge the rules: {outcome}")
    return failed


@contextmanager
def judge_in_background() -> Iterator[Judge]:
    """`failed_rules` in a second process, whose slow import overlaps the reading of the inputs."""
    with process_pool(1) as pool:
        pool.submit(_warm_up)
        yield lambda counts: pool.submit(failed_rules, counts).result()


def _warm_up() -> None:
    from tqdm import tqdm

    # The default lock of Great Expectations' progress bars is a semaphore, which a worker leaks.
    tqdm.set_lock(threading.RLock())
    gc.disable()
    _suite()


@functools.cache
def _suite() -> tuple[Any, Any]:
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    import great_expectations as gx
    from great_expectations.data_context.types import base

    config = base.DataContextConfig(
        store_backend_defaults=base.InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        progress_bars=base.ProgressBarsConfig(globally=False),
        analytics_enabled=False,
    )
    context = gx.get_context(project_config=config, mode="ephemeral")
    asset = context.data_sources.add_pandas("gate").add_dataframe_asset("rules")
    suite = gx.ExpectationSuite(
        name="gate",
        expectations=[
            gx.expectations.ExpectTableRowCountToBeBetween(min_value=1),
            gx.expectations.ExpectColumnValuesToNotBeNull(column="failing_rows"),
            gx.expectations.ExpectColumnValuesToBeInSet(column="failing_rows", value_set=[0]),
        ],
    )
    return asset.add_batch_definition_whole_dataframe("all"), suite
