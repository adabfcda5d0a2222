"""Days that could not be done. A run goes on with the others, and names these at its end."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Literal

from orchestration.balancing.days import label_of
from orchestration.errors import CrosszoneError, GateError, InputError, SomeDaysError
from orchestration.warehouse.store import Store

Step = Literal["allocated", "validated"]
STEPS: dict[str, Step] = {"allocate": "allocated", "validate": "validated"}
"""What each job does to a day."""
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


def recorded(store: Store, step: Step) -> Refusals:
    """The days that failed when they were last tried."""
    kept = store.read_record(f"not_{step}") or {}
    kinds = {kind.exit_code: kind for kind in _KINDS}
    return {date.fromisoformat(day): kinds[code](text) for day, (code, text) in kept.items()}


def causes(refusals: Mapping[date, CrosszoneError]) -> list[str]:
    """Each cause once, after its days."""
    days_by_cause: dict[str, list[date]] = {}
    for day, error in sorted(refusals.items()):
        days_by_cause.setdefault(str(error), []).append(day)
    lines = [f"{label_of(days)}: {cause}" for cause, days in days_by_cause.items()]
    if len(lines) > _CAUSES_SHOWN:
        lines[_CAUSES_SHOWN:] = ["Run a later day alone to see its cause."]
    return lines


def as_error(step: Step, refusals: Mapping[date, CrosszoneError], asked: int) -> CrosszoneError:
    """One error for all the days."""
    others = "The other days are published." if asked > len(refusals) else "No day has changed."
    kind = min((type(error) for error in refusals.values()), key=_KINDS.index)
    lines = [f"Not {step}: {label_of(refusals)}. {others}", *causes(refusals)]
    return SomeDaysError("\n".join(lines), set(refusals), kind.exit_code)
