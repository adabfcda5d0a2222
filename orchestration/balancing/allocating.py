"""Hands each day's stored inputs to the solvers. A day that fails stops no other."""

import dataclasses
from collections.abc import Mapping, Sequence
from datetime import UTC, date, datetime
from typing import TYPE_CHECKING

import polars as pl

from orchestration.balancing import allocations, history, inputs, reducing, refusals
from orchestration.balancing.days import ONE_DAY, days_from, label_of
from orchestration.errors import CrosszoneError, InputError
from orchestration.ingest.balancing.settings import PlatformSettings
from orchestration.progress import Progress
from orchestration.warehouse.store import Store
from solvers.errors import RefusedError, SolveError
from solvers.notes import Notes

if TYPE_CHECKING:
    from solvers.balancing.rules.declaration import DayInputs

Tables = Mapping[str, pl.DataFrame]


def allocate_days(store: Store, days: Sequence[date], replace: bool, progress: Progress) -> int:
    """Allocate the days, and count those solved. A published day is solved only to replace it."""
    published = allocations.published_versions(store)
    to_solve = [day for day in days if replace or day not in published]
    solved, failed = solve_in_turn(store, to_solve, progress)
    refusals.record(store, "allocated", days, failed)
    if len(failed) == len(days):
        raise refusals.as_error("allocated", failed, len(days))
    if failed:
        progress(f"Going on without {label_of(failed)}")
    return solved


def solve_in_turn(
    store: Store, days: Sequence[date], progress: Progress
) -> tuple[int, refusals.Refusals]:
    """Let each day's next version wait for the gate. Gives the count solved, and the failures.

    A day sees only the allocations of earlier days, as its own daily run would have. One that a
    killed run finished is not solved again.
    """
    inputs.require_pass(store)
    inputs.require_pass(store, inputs.ALLOCATION_GATE)
    settings, tables = inputs.settings(store), history.with_kept_prices(store)
    published, in_force = allocations.published_versions(store), allocations.latest(store)
    applied = allocations.applied(in_force.values())
    failed, solved = refusals.Refusals(), 0
    for done, day in enumerate(days):
        progress("Allocating days", done, len(days))
        version = published.get(day, 0) + 1
        earlier = [each for each in in_force.values() if each.day < day]
        try:
            if (allocation := allocations.resume(store, day, version, earlier)) is None:
                results = _solve(store, day, tables, earlier, applied, settings)
                allocation = allocations.add(store, day, version, earlier, results)
                solved += 1
        except RefusedError as error:
            failed[day] = InputError(str(error))
        except SolveError as error:
            failed[day] = CrosszoneError(f"The day could not be solved: {error}.")
        else:
            in_force[day] = allocation
            others = applied.filter(pl.col("delivery_day") != day)
            applied = pl.concat([others, allocations.applied([allocation])], how="diagonal")
    if days:
        progress("Allocating days", len(days), len(days))
    return solved, failed


def day_inputs(
    day: date, tables: Tables, applied: pl.DataFrame, settings: PlatformSettings, notes: Notes
) -> "DayInputs":
    """What the rule set is given, unless input that it needs was refused."""
    # Imported here, so that a validation does not pay for HiGHS and SciPy.
    from solvers.balancing.rules import rule_set
    from solvers.balancing.rules.declaration import DayInputs

    rules, refused = rule_set(settings.rules), tables["refused_inputs"]
    roles = ["capacities", "demand", "bids", "flow_based"]
    if rules.takes_actual_books:
        roles.append("order_books")
    if causes := inputs.refused(refused, day, roles):
        raise RefusedError(" ".join(causes))
    capacities, demand, bids = inputs.of_day(tables, day)
    if lacking := [name for name, rows in (("demand", demand), ("bids", bids)) if rows.is_empty()]:
        raise RefusedError(f"The files hold no {' and no '.join(lacking)} for delivery. Add them.")
    given = DayInputs(day, tables["platform_borders"], capacities, demand, bids, tables=tables)
    if not rules.takes_nordic_forecast:
        return given
    forecast = _nordic_forecast(given, applied, settings, notes)
    return dataclasses.replace(given, forecast=forecast)


def _nordic_forecast(
    given: "DayInputs", applied: pl.DataFrame, settings: PlatformSettings, notes: Notes
) -> pl.DataFrame:
    from solvers.balancing.forecast.values import day_forecast

    day, tables = given.day, given.tables
    forecast, fall_backs = day_forecast(
        tables["day_ahead_prices"],
        given.borders,
        settings.start,
        day,
        given.minutes,
        settings.forecast,
        applied=applied.filter(pl.col("delivery_day") < day),
    )
    # A reference day with unusable prices must not quietly give way to an older one.
    for reference in days_from(min([day - ONE_DAY, *forecast["reference_day"]]), day - ONE_DAY):
        if causes := inputs.refused(tables["refused_inputs"], reference, ("prices",)):
            raise RefusedError(f"The reference day {reference} is unusable. {' '.join(causes)}")
    for row in fall_backs.select("topic", "subject", "message").rows():
        notes.add(*row)
    return forecast


def _solve(
    store: Store,
    day: date,
    tables: Tables,
    earlier: Sequence[allocations.Allocation],
    applied: pl.DataFrame,
    settings: PlatformSettings,
) -> Tables:
    from solvers.balancing.day import day_results

    notes = Notes()
    given = day_inputs(day, tables, applied, settings, notes)
    given = dataclasses.replace(
        given,
        reduction_share=reducing.reduction_share(store, day, earlier, tables, settings, notes),
        reduces_result=settings.validation.reduces == "result",
    )
    results = day_results(given, settings, notes)
    now = datetime.now(UTC).replace(tzinfo=None)
    return results | {
        "allocation_runs": results["allocation_runs"].with_columns(decided_at_utc=now)
    }
