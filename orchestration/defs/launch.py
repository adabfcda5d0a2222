"""Running a job in this process, for the command line."""

from collections.abc import Mapping
from typing import Any

import dagster as dg

from orchestration.defs.run import Run
from orchestration.errors import InterruptError


def range_tags(first: str, last: str) -> dict[str, str]:
    """The tags that make one run cover a range of partitions."""
    return {
        "dagster/asset_partition_range_start": first,
        "dagster/asset_partition_range_end": last,
    }


def run_job(definitions: dg.Definitions, name: str, run: Run, ops: Mapping[str, Any]) -> None:
    """Run the job over all its partitions, raising whatever an asset or a gate raises."""
    job = definitions.resolve_job_def(name)
    tags = {}
    if job.partitions_def is not None and (keys := job.partitions_def.get_partition_keys()):
        tags = range_tags(keys[0], keys[-1])
    config = {"ops": ops, "loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}
    try:
        job.execute_in_process(run_config=config, resources={"run": run}, tags=tags)
    except dg.DagsterExecutionInterruptedError:
        raise InterruptError from None
