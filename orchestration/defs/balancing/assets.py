"""Balancing: inputs, their gates, days, warehouse, its gate, publication."""

from collections.abc import Iterator
from datetime import date
from functools import partial
from typing import Any

import dagster as dg
from pydantic import Field

from orchestration import catalogue
from orchestration.balancing import allocating, gaps, inputs, publishing, refusals, validating
from orchestration.balancing.days import TIME_ZONE, days_from
from orchestration.defs.balancing import automation
from orchestration.defs.balancing.watch import watch_definitions
from orchestration.defs.gates import gate_check
from orchestration.defs.release import release_assets
from orchestration.defs.run import Run, Site, in_one_run, run_resource
from orchestration.ingest.balancing.settings import read_platform_settings

Marks = Iterator[dg.MaterializeResult | dg.AssetMaterialization]


class Allocating(dg.Config):
    replace: bool = Field(
        default=False, description="Allocate published days again, keeping the earlier versions."
    )


def balancing_definitions(site: Site, span: tuple[date, date] | None = None) -> dg.Definitions:
    """The platform in the site's folder. Its days run from `start` to tomorrow, or over `span`."""
    settings = read_platform_settings(site.folder)
    # A command keeps no history, and Dagster would log an event for every asset and day of it.
    daily_asset = partial(dg.asset, **({} if span else _by_day(settings.start)))
    results_asset = partial(daily_asset, group_name="platform", kinds={"parquet"})

    def days_of(context: dg.AssetExecutionContext) -> list[date]:
        return days_from(*span) if span else [*map(date.fromisoformat, context.partition_keys)]

    @dg.asset(key=site.key("inputs"), group_name="platform", kinds={"parquet"})
    def platform_inputs(run: dg.ResourceParam[Run]) -> dg.MaterializeResult:
        """The platform's files, as catalogue tables."""
        run.progress("Reading the platform")
        tables = inputs.ingest(run.store, site.folder)
        return dg.MaterializeResult(metadata={name: len(rows) for name, rows in tables.items()})

    @results_asset(key=site.key("allocation_results"), deps=[platform_inputs])
    def allocation_results(
        context: dg.AssetExecutionContext, config: Allocating, run: dg.ResourceParam[Run]
    ) -> dg.MaterializeResult:
        """Each day's forecast and allocation. It is not firm until it has passed the gate."""
        solved = allocating.allocate_days(run.store, days_of(context), config.replace, run.progress)
        return dg.MaterializeResult(metadata={"days_solved_in_run": solved})

    @results_asset(key=site.key("forecast_results"), deps=[platform_inputs])
    def forecast_results(context: dg.AssetExecutionContext, run: dg.ResourceParam[Run]) -> None:
        """Forecasts against actual prices, and the backtest (Nordic Art. 6)."""
        run.progress("Validating the forecasts")
        validating.validate_days(run.store, days_of(context))

    sources = dict.fromkeys(catalogue.BALANCING_TABLES, allocation_results)
    sources |= dict.fromkeys(catalogue.BALANCING_INPUTS, platform_inputs)
    sources |= dict.fromkeys(catalogue.FORECAST_RESULTS, forecast_results)
    released, publication_gate = release_assets(site, "balancing", sources, publishing)

    def days_asset(step: refusals.Step, description: str) -> dg.AssetsDefinition:
        """It marks each day by itself, so that a range with a bad day shows which it was."""

        @daily_asset(
            key=site.key(f"{step}_days"),
            description=description,
            deps=[site.key("report_and_tables")],
            output_required=False,
            group_name="release",
        )
        def marks(context: dg.AssetExecutionContext, run: dg.ResourceParam[Run]) -> Marks:
            yield from _settle(context, run, days_of(context), step)

        return marks

    allocated_days = days_asset("allocated", "The days whose allocation is published and firm.")
    validated_days = days_asset("validated", "The days whose forecast errors are published.")
    allocation_gate = gate_check(
        platform_inputs, inputs.ALLOCATION_GATE, inputs.run_allocation_gate
    )
    everything = dg.AssetSelection.assets(allocated_days, validated_days).upstream()
    allocate = dg.define_asset_job(
        automation.ALLOCATE,
        everything - dg.AssetSelection.assets(forecast_results, validated_days),
        description="From the files to each day's firm allocation.",
    )
    validate = dg.define_asset_job(
        automation.VALIDATE,
        everything
        - dg.AssetSelection.assets(allocation_results, allocated_days)
        - dg.AssetSelection.checks(allocation_gate),
        description="From the prices to the forecast errors and the backtest.",
    )
    jobs = dg.Definitions(
        assets=[
            platform_inputs,
            allocation_results,
            forecast_results,
            *released,
            allocated_days,
            validated_days,
        ],
        asset_checks=[
            gate_check(platform_inputs, inputs.GATE, inputs.run_gate),
            allocation_gate,
            publication_gate,
        ],
        jobs=[allocate, validate],
        schedules=automation.schedules(site, settings),
        sensors=[automation.new_files_sensor(site, settings, [allocate, validate])],
        resources={"run": run_resource(site, "balancing")},
        # One process, so that slow imports are paid once and one lock covers the run.
        executor=dg.in_process_executor,
    )
    return dg.Definitions.merge(jobs, watch_definitions(site, settings))


def _by_day(start: date) -> dict[str, Any]:
    days = dg.DailyPartitionsDefinition(start_date=str(start), timezone=TIME_ZONE, end_offset=2)
    return {"partitions_def": days, "backfill_policy": in_one_run()}


def _settle(
    context: dg.AssetExecutionContext, run: Run, days: list[date], step: refusals.Step
) -> Marks:
    """Mark the run's days that are published, and fail if there are others."""
    failed = gaps.failed_among(run.store, step, days)
    if not failed:
        yield dg.MaterializeResult()
        return
    for day in days:
        if day not in failed and context.assets_def.partitions_def:
            yield dg.AssetMaterialization(context.asset_key, partition=str(day))
    raise refusals.as_error(step, failed, len(days))
