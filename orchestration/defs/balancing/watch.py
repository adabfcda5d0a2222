"""Missed and failed days as asset checks, and the sensors that keep them fresh and tell of them."""

from contextlib import suppress
from datetime import UTC, date, datetime
from typing import Any

import dagster as dg

from orchestration.balancing import alerts, gaps, refusals, webhook
from orchestration.balancing.days import days_from, label_of
from orchestration.defs.launch import range_tags
from orchestration.defs.run import Site
from orchestration.errors import InputError
from orchestration.ingest.balancing.settings import PlatformSettings, read_platform_settings
from orchestration.warehouse.store import Store, claim, digest_of

ASSET = "daily_runs"
_CHECKS = {f"every_day_{step}": step for step in refusals.STEPS.values()}


def watch_definitions(site: Site, loaded: PlatformSettings) -> dg.Definitions:
    """They read the store without its lock, and so go on while a run hangs."""
    key = site.key(ASSET)

    def current() -> tuple[Store, PlatformSettings]:
        claim(site.output, "balancing")
        # A mistake in platform.yaml fails every run, and must not silence the news of that.
        with suppress(InputError):
            return Store(site.output), read_platform_settings(site.folder)
        return Store(site.output), loaded

    # Dagster hides a check that is older than its asset, so these have one that no run makes.
    daily_runs = dg.AssetSpec(
        key,
        deps=[site.key(f"{step}_days") for step in _CHECKS.values()],
        group_name="release",
        description=f"Its checks fail if one of the last {gaps.WATCHED_DAYS} days was missed, or "
        "failed and is still not published. Runs of the command line count too.",
    )

    @dg.multi_asset_check(specs=[dg.AssetCheckSpec(name, asset=key) for name in _CHECKS])
    def every_day() -> Any:
        for name, verdict in _verdicts(*current(), datetime.now(UTC)).items():
            yield dg.AssetCheckResult(asset_key=key, check_name=name, **verdict)

    @dg.sensor(minimum_interval_seconds=60, default_status=dg.DefaultSensorStatus.RUNNING)
    def missed_days(context: dg.SensorEvaluationContext) -> dg.SensorResult:
        """Updates the checks of `daily_runs`, and calls the webhook with whatever waits for it."""
        (store, settings), now = current(), datetime.now(UTC)
        verdicts = _verdicts(store, settings, now)
        said = [verdict["description"] for verdict in verdicts.values()]
        alerts.queue_missed(store, settings, now)
        said += _deliver(context.log, store, settings)
        cursor = digest_of(verdicts)
        evaluations = [
            dg.AssetCheckEvaluation(asset_key=key, check_name=name, **verdict)
            for name, verdict in verdicts.items()
            if cursor != context.cursor
        ]
        return dg.SensorResult(skip_reason=" ".join(said), cursor=cursor, asset_events=evaluations)

    @dg.run_failure_sensor(
        minimum_interval_seconds=60,
        default_status=dg.DefaultSensorStatus.RUNNING,
        description="Hands each failed run to the webhook, if platform.yaml sets one.",
    )
    def failed_runs(context: dg.RunFailureSensorContext) -> None:
        (store, settings), run = current(), context.dagster_run
        job, days = run.job_name, _days_of(run)
        if job in refusals.STEPS:
            days = sorted(gaps.failed_among(store, refusals.STEPS[job], days)) or days
        else:
            job = "other"
        event = alerts.failed_run(settings, job, days, _cause(context), run.run_id)
        # `missed_days` delivers it: this tick may hold several runs, and has no time for timeouts.
        alerts.queue(store, settings, event)

    return dg.Definitions(
        assets=[daily_runs], asset_checks=[every_day], sensors=[missed_days, failed_runs]
    )


def _verdicts(store: Store, settings: PlatformSettings, now: datetime) -> dict[str, dict[str, Any]]:
    verdicts = {}
    for name, step in _CHECKS.items():
        found = gaps.find(store, settings, step, now)
        kinds = {"Missed": found.missed, "Failed": found.failed}
        said = [f"{kind}: {label_of(days)}." for kind, days in kinds.items() if days]
        verdicts[name] = {
            "passed": not said,
            "description": " ".join(
                [f"Not {step}.", *said] if said else [f"No day is overdue to be {step}."]
            ),
            "metadata": {"causes": "\n".join(refusals.causes(found.failed))}
            if found.failed
            else {},
        }
    return verdicts


def _deliver(log: Any, store: Store, settings: PlatformSettings) -> list[str]:
    try:
        alerts.deliver(store, settings)
    except webhook.WebhookError as error:
        log.warning(str(error))
        return [f"{error} The next tick tries again."]
    return []


def _days_of(run: dg.DagsterRun) -> list[date]:
    ends = [run.tags.get(tag, run.tags.get("dagster/partition")) for tag in range_tags("", "")]
    return days_from(*(date.fromisoformat(end) for end in ends if end)) if all(ends) else []


def _cause(context: dg.RunFailureSensorContext) -> str:
    """What an asset raised, or else what Dagster says of the run."""
    for event in (*context.get_step_failure_events(), context.failure_event):
        if error := getattr(event.event_specific_data, "error", None):
            while error.cause and error.cls_name.startswith("Dagster"):
                error = error.cause
            return error.message.partition(": ")[2] or error.message
    return context.failure_event.message or ""
