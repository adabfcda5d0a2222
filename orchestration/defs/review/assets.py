"""The review: inputs, their gate, cases, warehouse, its gate, publication."""

import warnings
from collections.abc import Iterator

import dagster as dg
from pydantic import Field

from orchestration import catalogue
from orchestration.defs.gates import gate_check
from orchestration.defs.models import model_assets
from orchestration.defs.run import Run, Site, run_resource
from orchestration.ingest.study import study_outline
from orchestration.review import execution, inputs, publishing
from orchestration.review.partitions import cases_by_key
from orchestration.warehouse import draft

JOB = "review"


class Solving(dg.Config):
    workers: int = Field(default=1, ge=1, description="Cases to solve at the same time.")


def review_definitions(site: Site) -> dg.Definitions:
    """The assets, checks and job of the study in the site's folder."""
    # Single-run backfills are in beta, which is nothing that a user can act on.
    warnings.filterwarnings("ignore", "Parameter `backfill_policy`", dg.BetaWarning)
    cases = dg.StaticPartitionsDefinition(list(cases_by_key(study_outline(site.folder))))
    models = model_assets(site, "review")

    @dg.asset(key=site.key("inputs"), group_name="study", kinds={"parquet"})
    def study_inputs(run: dg.ResourceParam[Run]) -> dg.MaterializeResult:
        """The study's files, as catalogue tables."""
        run.progress("Reading the study")
        tables = inputs.ingest(run.store, site.folder)
        return dg.MaterializeResult(metadata={name: len(rows) for name, rows in tables.items()})

    @dg.asset(
        key=site.key("case_results"),
        deps=[study_inputs],
        partitions_def=cases,
        backfill_policy=dg.BackfillPolicy.single_run(),
        group_name="study",
        kinds={"parquet"},
    )
    def case_results(
        context: dg.AssetExecutionContext, config: Solving, run: dg.ResourceParam[Run]
    ) -> dg.MaterializeResult:
        """Each configuration through the modelling chain, and the nodal run, week by week."""
        keys = context.partition_keys
        solved = execution.solve_cases(run.store, keys, config.workers, run.progress)
        return dg.MaterializeResult(metadata={"weeks_solved_in_run": solved})

    @dg.multi_asset(
        specs=[
            dg.AssetSpec(
                site.key("raw", table.name),
                deps=[case_results if table.name in catalogue.REVIEW_RESULTS else study_inputs],
                description=table.meaning,
                group_name="raw",
                kinds={"duckdb"},
            )
            for table in (*catalogue.REVIEW_INPUTS.values(), *catalogue.REVIEW_RESULTS.values())
        ]
    )
    def raw_tables(run: dg.ResourceParam[Run]) -> Iterator[dg.MaterializeResult]:
        run.progress("Loading the warehouse")
        for name in publishing.load(run.store):
            yield dg.MaterializeResult(asset_key=site.key("raw", name))

    @dg.asset(
        key=site.key("draft_warehouse"), deps=models.keys, group_name="release", kinds={"duckdb"}
    )
    def draft_warehouse(run: dg.ResourceParam[Run]) -> None:
        """The whole warehouse with its columns described, kept aside until it passes its gate."""
        draft.describe_columns(draft.current(run.store))

    @dg.asset(key=site.key("report_and_tables"), deps=[draft_warehouse], group_name="release")
    def report_and_tables(run: dg.ResourceParam[Run]) -> dg.MaterializeResult:
        """The publication: warehouse, Annex Ia tables and report, replaced together."""
        run.progress("Writing the tables and the report")
        return dg.MaterializeResult(
            metadata={"report": dg.MetadataValue.path(publishing.publish(run.store))}
        )

    return dg.Definitions(
        assets=[study_inputs, case_results, raw_tables, models, draft_warehouse, report_and_tables],
        asset_checks=[
            gate_check(study_inputs, inputs.GATE, inputs.run_gate),
            gate_check(draft_warehouse, publishing.GATE, publishing.run_gate),
        ],
        jobs=[dg.define_asset_job(JOB, description="From the study's files to its report.")],
        resources={"run": run_resource(site)},
        # One process, so that slow imports are paid once and one lock covers the run.
        executor=dg.in_process_executor,
    )
