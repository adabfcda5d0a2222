"""Allocated days against their actual order books (HCZCAM, forecast validation)."""

from collections.abc import Collection, Iterable, Mapping
from datetime import date

import polars as pl

from orchestration import catalogue
from orchestration.balancing import allocations, history, inputs
from orchestration.balancing.allocations import Allocation
from orchestration.ingest.balancing.settings import PlatformSettings
from orchestration.warehouse.store import Store, digest_of
from solvers.errors import RefusedError, SolveError

_TABLE = "reallocation_results"
_GROUP = "reallocations"
_ROLES = ("order_books", "capacities", "flow_based", "demand", "bids")


def reallocate_days(store: Store, days: Collection[date]) -> dict[str, pl.DataFrame]:
    """`compared` for those of the days that are allocated, on the stored inputs."""
    chosen = [each for day, each in sorted(allocations.latest(store).items()) if day in days]
    tables = history.with_kept_prices(store) if chosen else {}
    return compared(store, chosen, tables, inputs.settings(store))


def compared(
    store: Store,
    chosen: Iterable[Allocation],
    tables: Mapping[str, pl.DataFrame],
    settings: PlatformSettings,
) -> dict[str, pl.DataFrame]:
    """The rows of these allocations, and a note for each that cannot be compared.

    A day is solved once for each version and order book, and outlives the files that it came from.
    """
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


def has_books(store: Store, tables: Mapping[str, pl.DataFrame]) -> bool:
    """Whether the files hold any order book, or a day was compared with one before."""
    return store.unit(_GROUP).exists() or not tables["energy_orders"].is_empty()


def _kept_or_solved(
    store: Store, day: Allocation, tables: Mapping[str, pl.DataFrame], settings: PlatformSettings
) -> pl.DataFrame:
    unit = store.unit(_GROUP, day.name)
    orders = tables["energy_orders"].filter(delivery_day=day.day)
    decided = day.digest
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
    from solvers.balancing.validation.books import reallocate

    published = day.unit.read()
    run = published["allocation_runs"].row(0, named=True)
    if run["rules"] != settings.rules:
        raise RefusedError(f"It was allocated under the rules {run['rules']}.")
    applied = published["border_allocations"].drop_nulls("forecast_value_eur_per_mwh")
    given = DayInputs(
        day.day,
        tables["platform_borders"],
        *inputs.of_day(tables, day.day),
        forecast=applied if rule_set(settings.rules).takes_nordic_forecast else None,
        tables=tables,
        reduction_share=run.get("applied_reduction_share") or 0.0,
        reduces_result=settings.validation.reduces == "result",
    )
    return reallocate(given, settings, published)
