"""Published days against their actual order books, and the reduction that follows (HCZCAM)."""

from collections.abc import Collection, Mapping
from datetime import date

import duckdb
import polars as pl

from orchestration import catalogue
from orchestration.balancing import allocations, history, inputs
from orchestration.balancing.allocations import Allocation
from orchestration.ingest.balancing.settings import PlatformSettings
from orchestration.warehouse.store import WAREHOUSE, Store, digest_of, digest_of_files
from solvers.errors import RefusedError, SolveError
from solvers.notes import Notes

_TABLE = "reallocation_results"
_ROLES = ("order_books", "capacities", "flow_based", "demand", "bids")


def reallocate_days(store: Store, days: Collection[date]) -> dict[str, pl.DataFrame]:
    """The rows of those days that are allocated, and a note for each that cannot be compared.

    A day is solved once for each version and order book, and outlives the files that it came from.
    """
    settings = inputs.settings(store)
    chosen = [each for day, each in sorted(allocations.latest(store).items()) if day in days]
    tables = inputs.stored(store).read() if chosen else {}
    if chosen:
        tables["day_ahead_prices"] = history.prices(store)
    found, notes = [catalogue.empty(_TABLE)], []
    for each in chosen:
        try:
            found.append(_kept_or_solved(store, each, tables, settings))
        except (RefusedError, SolveError) as error:
            message = f"The day is not allocated again on actual order books. {error}"
            notes.append((each.day, "left_out", "no comparison with order books", message))
    steps = [(step.above_percent, step.share) for step in settings.validation.reductions]
    return {
        _TABLE: pl.concat(found),
        "reduction_steps": pl.DataFrame(
            steps, catalogue.schema_of("reduction_steps"), orient="row"
        ),
        "forecast_notes": pl.DataFrame(notes, catalogue.schema_of("forecast_notes"), orient="row"),
    }


def reduction_share(store: Store, day: date, settings: PlatformSettings, notes: Notes) -> float:
    """The published reduction of the last validation period that ended before the day."""
    if settings.rules != "harmonised":
        return 0.0
    period = _last_period(store, day)
    if period is None:
        if (day - settings.start).days >= settings.validation.period_days:
            message = "No earlier period is validated on order books, so nothing is reduced."
            notes.add("fall_back", "No validation", message)
        return 0.0
    first, last, day_count, error_percent, share = period
    notes.add(
        "assumed",
        "Validation period",
        f"The reduction of {share:.0%} follows from a mean error of {error_percent:+.2f}% on "
        f"{day_count} of the days from {first} to {last}, the last period validated.",
    )
    return float(share)


def _last_period(store: Store, day: date) -> tuple[date, date, int, float, float] | None:
    if not (warehouse := store.output / WAREHOUSE).exists():
        return None
    with duckdb.connect(warehouse, read_only=True) as connection:
        try:
            return connection.execute(
                """select period_first_day, period_last_day, compared_day_count,
                    mean_error_percent, next_reduction_share
                from marts.validation_periods where period_last_day < ?
                order by period_last_day desc""",
                [day],
            ).fetchone()
        except duckdb.CatalogException:
            return None


def _kept_or_solved(
    store: Store, day: Allocation, tables: Mapping[str, pl.DataFrame], settings: PlatformSettings
) -> pl.DataFrame:
    unit = store.unit("reallocations", day.name)
    orders = tables["energy_orders"].filter(delivery_day=day.day)
    decided = digest_of_files([day.unit.folder / "allocation_runs.parquet"])
    state = f"{decided} {digest_of(orders.sort(pl.all()).write_csv())}".encode()
    if unit.exists() and unit.state().startswith(decided.encode() if orders.is_empty() else state):
        return unit.read()[_TABLE]
    if causes := inputs.refused(tables["refused_inputs"], day.day, _ROLES):
        raise RefusedError(" ".join(causes))
    if settings.rules == "co_optimised" or not (settings.order_books or len(orders)):
        return catalogue.empty(_TABLE)
    if orders.is_empty():
        raise RefusedError("The files hold none for it. Add them to `order_books`.")
    rows = catalogue.conform(_TABLE, _solve(day, tables, settings))
    store.write(unit, {_TABLE: rows}, state)
    return rows


def _solve(
    day: Allocation, tables: Mapping[str, pl.DataFrame], settings: PlatformSettings
) -> pl.DataFrame:
    # Imported here, so that a validation of prices does not pay for HiGHS and SciPy.
    from solvers.balancing.rules import rule_set
    from solvers.balancing.rules.declaration import DayInputs
    from solvers.balancing.validation_books import reallocate

    published = day.unit.read()
    run = published["allocation_runs"].row(0, named=True)
    if run["rules"] != settings.rules:
        raise RefusedError(f"It was allocated under the rules {run['rules']}.")
    applied = published["border_allocations"].drop_nulls("forecast_value_eur_per_mwh")
    capacities, demand, bids = (
        tables[name].filter(delivery_day=day.day)
        for name in ("border_capacities", "reserve_demand", "bids")
    )
    given = DayInputs(
        day.day,
        tables["platform_borders"],
        capacities,
        demand,
        bids,
        forecast=applied if rule_set(settings.rules).takes_nordic_forecast else None,
        tables=tables,
        reduction_share=run.get("applied_reduction_share") or 0.0,
        reduces_result=settings.validation.reduces == "result",
    )
    return reallocate(given, settings, published)
