"""The forecasts and errors of every validated day: one pass, redone when what it read changes."""

import json
from collections.abc import Collection, Mapping, Sequence
from datetime import date

import polars as pl

from orchestration import catalogue
from orchestration.balancing import allocations, history, inputs, pending, reallocating, refusals
from orchestration.errors import InputError
from orchestration.warehouse.store import Store, Unit, digest_of

_NAME = "validation"


def validate_days(store: Store, days: Sequence[date]) -> None:
    """Add the days to the validated ones. A day without prices is refused."""
    inputs.require_pass(store)
    failed = unusable_days(inputs.stored(store).read(), days)
    refusals.record(store, "validated", days, failed)
    if len(failed) == len(days):
        raise refusals.as_error("validated", failed, len(days))
    _compute(store, _days_of(latest(store)) | (set(days) - set(failed)))


def unusable_days(tables: Mapping[str, pl.DataFrame], days: Sequence[date]) -> refusals.Refusals:
    """The days on which a zone's prices clash or are missing altogether."""
    zones = set(tables["platform_borders"]["from_zone"])
    priced = dict(
        tables["day_ahead_prices"].group_by("delivery_day").agg(pl.col("zone").unique()).rows()
    )
    refused = tables["refused_inputs"]
    suspect = set(refused["delivery_day"])
    failed = refusals.Refusals()
    for day in days:
        if day in suspect and (causes := inputs.refused(refused, day, ("prices",))):
            failed[day] = InputError(" ".join(causes))
        elif lacking := sorted(zones - set(priced.get(day, ()))):
            failed[day] = InputError(
                f"The files hold no day-ahead prices of {', '.join(lacking)}. Add them to `prices`."
            )
    return failed


def refresh(store: Store) -> None:
    """Make the validated days follow corrected prices, new settings and new allocations."""
    if days := _days_of(latest(store)):
        _compute(store, days)


def latest(store: Store) -> Unit:
    """The results that wait for the gate, or else the published ones. There may be neither."""
    waiting = pending.unit(store, _NAME)
    return waiting if waiting.exists() else store.unit(_NAME)


def published_days(store: Store) -> set[date]:
    return _days_of(store.unit(_NAME))


def make_firm(store: Store) -> None:
    """Count the waiting results as published."""
    if (waiting := pending.unit(store, _NAME)).exists():
        store.move(waiting, store.unit(_NAME))


def _days_of(unit: Unit) -> set[date]:
    if not unit.exists():
        return set()
    return set(map(date.fromisoformat, json.loads(unit.state())["days"]))


def _compute(store: Store, days: Collection[date]) -> None:
    from solvers.balancing.validation.prices import validate

    settings, source = inputs.settings(store), inputs.stored(store)
    in_force = allocations.latest(store).values()
    fingerprint = digest_of(
        settings.model_dump_json(),
        source.digest(),
        sorted(each.digest for each in in_force),
        pending.code_digest(),
    )
    state = json.dumps({"days": sorted(map(str, days)), "fingerprint": fingerprint}).encode()
    if latest(store).exists() and latest(store).state() == state:
        return
    if pending.resume(store, _NAME, state):
        return
    tables = source.scan()
    results = validate(
        history.prices(store),
        tables["platform_borders"].collect(),
        tables["forecast_factors"].collect(),
        allocations.applied(in_force),
        settings.start,
        sorted(day for day in days if day >= settings.start),
        settings.forecast,
        settings.backtest,
    )
    again = reallocating.reallocate_days(store, days)
    notes = pl.concat([results["forecast_notes"], again["forecast_notes"]])
    results |= again | {"forecast_notes": notes}
    stored = {name: catalogue.conform(name, results[name]) for name in catalogue.FORECAST_RESULTS}
    pending.add(store, _NAME, stored, state)
