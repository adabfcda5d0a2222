"""The assets that both jobs end with: load, dbt, the publication gate and the report."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Protocol

import dagster as dg

from orchestration import catalogue
from orchestration.defs.gates import gate_check
from orchestration.defs.models import model_assets
from orchestration.defs.run import Run, Site
from orchestration.quality.expectations import Judge
from orchestration.quality.gates import Gate, Verdict
from orchestration.warehouse import draft
from orchestration.warehouse.store import Job, Store


class Publishing(Protocol):
    """A job's module `publishing`."""

    GATE: Gate

    def load(self, store: Store) -> list[str]: ...

    def run_gate(self, store: Store, judge: Judge) -> Verdict: ...

    def publish(self, store: Store) -> Path: ...


def release_assets(
    site: Site, job: Job, sources: Mapping[str, dg.AssetsDefinition], publishing: Publishing
) -> tuple[list[dg.AssetsDefinition], dg.AssetChecksDefinition]:
    """The assets and their gate. `sources` gives the asset that each raw table comes from."""
    models = model_assets(site, job)

    @dg.multi_asset(
        specs=[
            dg.AssetSpec(
                site.key("raw", name),
                deps=[source],
                description=catalogue.TABLES[name].meaning,
                group_name="raw",
                kinds={"duckdb"},
            )
            for name, source in sources.items()
        ]
    )
    def raw_tables(run: dg.ResourceParam[Run]) -> Iterator[dg.MaterializeResult]:
        run.progress("Loading the warehouse")
        for name in publishing.load(run.store):
            yield dg.MaterializeResult(asset_key=site.key("raw", name))

    @dg.asset(
        key=site.key("draft_warehouse"),
        deps=[*models.keys, *raw_tables.keys],
        group_name="release",
        kinds={"duckdb"},
    )
    def draft_warehouse(run: dg.ResourceParam[Run]) -> None:
        """The whole warehouse with its columns described, kept aside until it passes its gate."""
        draft.describe_columns(draft.current(run.store))

    @dg.asset(key=site.key("report_and_tables"), deps=[draft_warehouse], group_name="release")
    def report_and_tables(run: dg.ResourceParam[Run]) -> dg.MaterializeResult:
        """The publication: warehouse, tables and report, replaced together."""
        run.progress("Writing the tables and the report")
        return dg.MaterializeResult(
            metadata={"report": dg.MetadataValue.path(publishing.publish(run.store))}
        )

    gate = gate_check(draft_warehouse, publishing.GATE, publishing.run_gate)
    return [raw_tables, models, draft_warehouse, report_and_tables], gate
