"""What every asset is given: the locked output folder, and a way to show progress."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import dagster as dg

from orchestration.progress import Progress, describe
from orchestration.quality.expectations import Judge, failed_rules
from orchestration.warehouse.store import Job, Store, open_store


@dataclass(frozen=True)
class Site:
    """A user's folder as a code location. The prefix keeps several apart in one UI."""

    folder: Path
    output: Path
    prefix: tuple[str, ...] = ()

    def key(self, *names: str) -> dg.AssetKey:
        return dg.AssetKey([*self.prefix, *names])


@dataclass(frozen=True)
class Run:
    """One run's hold on the output folder."""

    store: Store
    progress: Progress
    judge: Judge


def in_one_run() -> dg.BackfillPolicy:
    """A range of partitions is one run, so that the fixed cost of a run is paid once."""
    # Single-run backfills are in beta, which is nothing that a user can act on.
    warnings.filterwarnings("ignore", "Parameter `backfill_policy`", dg.BetaWarning)
    return dg.BackfillPolicy.single_run()


def run_resource(site: Site, job: Job) -> dg.ResourceDefinition:
    """The resource `run` for runs that Dagster launches. It holds the lock until they end."""

    @dg.resource(description=f"The output folder {site.output}")
    def run() -> Iterator[Run]:
        def log(step: str, done: int = 0, total: int | None = None) -> None:
            dg.get_dagster_logger().info(describe(step, done, total))

        with open_store(site.output, job, log) as store:
            yield Run(store, log, failed_rules)

    return run
