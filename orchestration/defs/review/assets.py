"""The review: inputs, their gate, cases, warehouse, its gate, publication."""

import dagster as dg
from pydantic import Field

from orchestration import catalogue
from orchestration.defs.gates import gate_check
from orchestration.defs.release import release_assets
from orchestration.defs.run import Run, Site, in_one_run, run_resource
from orchestration.review import execution, inputs, publishing
from orchestration.review.partitions import cases_by_key

JOB = "review"


class Solving(dg.Config):
    workers: int | None = Field(
        default=None,
        ge=1,
        description="Cases to solve at the same time. By default 1, or one per Dask worker.",
    )
    scheduler: str | None = Field(
        default=None, description="The address of a Dask scheduler, whose workers then solve."
    )


def review_definitions(site: Site) -> dg.Definitions:
    """The assets, checks and job of the study in the site's folder."""
    outline = inputs.outline(site.folder, site.output)
    cases = dg.StaticPartitionsDefinition(list(cases_by_key(outline)))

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
        backfill_policy=in_one_run(),
        group_name="study",
        kinds={"parquet"},
    )
    def case_results(
        context: dg.AssetExecutionContext, config: Solving, run: dg.ResourceParam[Run]
    ) -> dg.MaterializeResult:
        """Each configuration through the modelling chain, and the nodal run, week by week."""
        solved = execution.solve_cases(
            run.store, context.partition_keys, config.workers, run.progress, config.scheduler
        )
        return dg.MaterializeResult(metadata={"weeks_solved_in_run": solved})

    sources = dict.fromkeys(catalogue.REVIEW_INPUTS, study_inputs)
    sources |= dict.fromkeys(catalogue.REVIEW_RESULTS, case_results)
    released, publication_gate = release_assets(site, "review", sources, publishing)

    return dg.Definitions(
        assets=[study_inputs, case_results, *released],
        asset_checks=[gate_check(study_inputs, inputs.GATE, inputs.run_gate), publication_gate],
        jobs=[dg.define_asset_job(JOB, description="From the study's files to its report.")],
        resources={"run": run_resource(site, "review")},
        # One process, so that slow imports are paid once and one lock covers the run.
        executor=dg.in_process_executor,
    )
