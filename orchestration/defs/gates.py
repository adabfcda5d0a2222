"""A gate as a blocking asset check."""

from collections.abc import Callable, Iterator

import dagster as dg

from orchestration.defs.run import Run
from orchestration.quality.expectations import Judge
from orchestration.quality.gates import Gate, Verdict
from orchestration.warehouse.store import Store


def gate_check(
    asset: dg.AssetsDefinition, gate: Gate, run_gate: Callable[[Store, Judge], Verdict]
) -> dg.AssetChecksDefinition:
    """The check that runs the gate, and stops everything downstream if it fails."""

    # Dagster takes a generator here, though its signature does not say so.
    @dg.asset_check(  # type: ignore[arg-type]
        asset=asset,
        name=f"{gate.name}_gate",
        description=f"{len(gate.rules)} rules, judged by Great Expectations.",
        blocking=True,
    )
    def check(run: dg.ResourceParam[Run]) -> Iterator[dg.AssetCheckResult]:
        run.progress(f"Running the {gate.label}")
        verdict = run_gate(run.store, run.judge)
        yield dg.AssetCheckResult(
            passed=not verdict.failures,
            description=verdict.explain() if verdict.failures else None,
            metadata={"rules": len(verdict.findings), "failed_rules": len(verdict.failures)},
        )
        verdict.enforce()

    return check
