"""Hands each day's stored inputs to the solvers. A day that fails stops no other."""

from collections.abc import Mapping, Sequence
from datetime import UTC, date, datetime

import polars as pl

from orchestration.balancing import allocations, history, inputs, refusals
from orchestration.balancing.days import ONE_DAY, days_from, label_of
from orchestration.errors import CrosszoneError, InputError
from orchestration.ingest.balancing.settings import PlatformSettings
from orchestration.progress import Progress
from orchestration.warehouse.store import Store
from solvers.errors import RefusedError, SolveError

Tables = Mapping[str, pl.DataFrame]


def allocate_days(store: Store, days: Sequence[date], replace: bool, progress: Progress) -> int:
    """Solve the days, and count them. A published day is solved again only to replace it."""
    inputs.require_pass(store)
    inputs.require_pass(store, inputs.ALLOCATION_GATE)
    settings = inputs.settings(store)
    tables = inputs.stored(store).read() | {"day_ahead_prices": history.prices(store)}
    published = allocations.published_versions(store)
    to_solve = [day for day in days if replace or day not in published]
    failed = refusals.Refusals()
    for done, day in enumerate(to_solve):
        progress("Allocating days", done, len(to_solve))
        try:
            results = _solve(day, tables, allocations.applied(store), settings)
        except RefusedError as error:
            failed[day] = InputError(str(error))
        except SolveError as error:
            failed[day] = CrosszoneError(f"The day could not be solved: {error}.")
        else:
            allocations.add(store, day, published.get(day, 0) + 1, results)
    if to_solve:
        progress("Allocating days", len(to_solve), len(to_solve))
    refusals.record(store, "allocated", days, failed)
    if len(failed) == len(days):
        raise refusals.as_error("allocated", failed, len(days))
    if failed:
        progress(f"Going on without {label_of(failed)}")
    return len(to_solve) - len(failed)


def _solve(day: date, tables: Tables, applied: pl.DataFrame, settings: PlatformSettings) -> Tables:
    # Imported here, so that a validation does not pay for HiGHS and SciPy.
    from solvers.balancing.day import allocate_day, mtu_minutes
    from solvers.balancing.forecast import day_forecast

    borders, refused = tables["platform_borders"], tables["refused_inputs"]
    if causes := inputs.refused(refused, day, ("capacities", "demand", "bids")):
        raise RefusedError(" ".join(causes))
    capacities, demand, bids = (
        tables[name].filter(delivery_day=day)
        for name in ("border_capacities", "reserve_demand", "bids")
    )
    if lacking := [name for name, rows in (("demand", demand), ("bids", bids)) if rows.is_empty()]:
        raise RefusedError(f"The files hold no {' and no '.join(lacking)} for delivery. Add them.")
    forecast, notes = day_forecast(
        tables["day_ahead_prices"],
        borders,
        settings.start,
        day,
        mtu_minutes(demand, bids),
        settings.forecast,
        applied=applied.filter(pl.col("delivery_day") < day),
    )
    # A reference day with unusable prices must not quietly give way to an older one.
    for reference in days_from(min([day - ONE_DAY, *forecast["reference_day"]]), day - ONE_DAY):
        if causes := inputs.refused(refused, reference, ("prices",)):
            raise RefusedError(f"The reference day {reference} is unusable. {' '.join(causes)}")
    results = dict(allocate_day(day, borders, capacities, forecast, demand, bids, settings))
    now = datetime.now(UTC).replace(tzinfo=None)
    results["allocation_runs"] = results["allocation_runs"].with_columns(decided_at_utc=now)
    results["allocation_notes"] = pl.concat(
        [
            each.select("topic", "subject", "message")
            for each in (results["allocation_notes"], notes)
        ]
    ).unique(maintain_order=True)
    return results
