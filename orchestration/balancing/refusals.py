"""Days that could not be done. A run goes on with the others, and names these at its end."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Literal

from orchestration.balancing.days import label_of
from orchestration.errors import CrosszoneError, GateError, InputError, SomeDaysError
from orchestration.warehouse.store import Store

Step = Literal["allocated", "validated"]
Refusals = dict[date, CrosszoneError]

# Of several kinds of failure, the first here gives the exit code.
_KINDS = (CrosszoneError, GateError, InputError)
_CAUSES_SHOWN = 20


def record(store: Store, step: Step, days: Iterable[date], refusals: Refusals) -> None:
    """Keep how these days fared, in place of how they fared before."""
    kept = store.read_record(f"not_{step}") or {}
    for day in days:
        kept.pop(str(day), None)
    kept |= {str(day): [error.exit_code, str(error)] for day, error in refusals.items()}
    store.write_record(f"not_{step}", kept)


def recorded(store: Store, step: Step, days: Iterable[date]) -> Refusals:
    """Those of the days that failed when they were last tried."""
    kept = store.read_record(f"not_{step}") or {}
    kinds = {kind.exit_code: kind for kind in _KINDS}
    found = {day: kept[str(day)] for day in days if str(day) in kept}
    return {day: kinds[code](message) for day, (code, message) in found.items()}


def as_error(step: Step, refusals: Mapping[date, CrosszoneError], asked: int) -> CrosszoneError:
    """One error for all the days, which names each cause once."""
    days_by_cause: dict[str, list[date]] = {}
    for day, error in sorted(refusals.items()):
        days_by_cause.setdefault(str(error), []).append(day)
    causes = [f"{label_of(days)}: {cause}" for cause, days in days_by_cause.items()]
    if len(causes) > _CAUSES_SHOWN:
        causes[_CAUSES_SHOWN:] = ["Run a later day alone to see its cause."]
    others = "The other days are published." if asked > len(refusals) else "No day has changed."
    kind = min((type(error) for error in refusals.values()), key=_KINDS.index)
    lines = [f"Not {step}: {label_of(refusals)}. {others}", *causes]
    return SomeDaysError("\n".join(lines), set(refusals), kind.exit_code)
