"""What the webhook is told: each failed run and each missed day, once.

Events wait in the store until they are delivered. Commands and sensors share that outbox, which
has its own lock, so that a run that hangs cannot hold up the news of it.
"""

import time
import uuid
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import UTC, date, datetime
from typing import Any

import filelock

from orchestration.balancing import gaps, webhook
from orchestration.balancing.days import label_of, spans_of
from orchestration.balancing.refusals import STEPS
from orchestration.errors import InterruptError, SomeDaysError, explained
from orchestration.ingest.balancing.settings import PlatformSettings
from orchestration.warehouse.store import Store

Event = dict[str, Any]

_OUTBOX = "alerts"
_MOST_WAITING = 200
_LONGEST_CAUSE = 300
# With one more call's timeout, this is within the minute that Dagster gives a sensor.
_SECONDS_TO_DELIVER = 20


def failed_run(
    settings: PlatformSettings, job: str, days: Collection[date], cause: str, run_id: str
) -> Event:
    """Only the first line of the cause is told, as the others may quote bids."""
    which = f" for {label_of(days)}" if days else ""
    first_line = cause.strip().partition("\n")[0][:_LONGEST_CAUSE]
    text = f"{job if job in STEPS else 'a run'} failed{which}. {first_line}"
    return _event(settings, "failed", job, days, text, run_id)


def queue(store: Store, settings: PlatformSettings, event: Event) -> None:
    """Keep the event for `deliver`, if there is a webhook."""
    if settings.webhook is not None:
        with _outbox(store) as outbox:
            outbox["waiting"].append(event)


def queue_missed(store: Store, settings: PlatformSettings, now: datetime) -> None:
    """Keep one event for each job's missed days that have not been told before."""
    if settings.webhook is None:
        return
    with _outbox(store) as outbox:
        for job, step in STEPS.items():
            told = outbox["told"].get(job, [])
            missed = gaps.find(store, settings, step, now).missed
            if new := [day for day in missed if str(day) not in told]:
                last = gaps.deadline(settings, step, new[-1])
                text = (
                    f"not {step} in time: {label_of(new)}. "
                    f"The last deadline was {last:%Y-%m-%d %H:%M} CET/CEST."
                )
                event = _event(settings, "missed", job, new, text, str(uuid.uuid4()))
                outbox["waiting"].append(event)
                outbox["told"][job] = sorted([*told, *map(str, new)])[-gaps.WATCHED_DAYS :]


def deliver(store: Store, settings: PlatformSettings) -> None:
    """Call the webhook for each waiting event, oldest first. One that fails stays, and raises."""
    stop = time.monotonic() + _SECONDS_TO_DELIVER
    while settings.webhook is not None and time.monotonic() < stop:
        with _outbox(store) as outbox:
            if not outbox["waiting"]:
                return
            webhook.call(settings.webhook, outbox["waiting"][0])
            del outbox["waiting"][0]


@contextmanager
def watched(
    store: Store,
    settings: PlatformSettings,
    job: str,
    days: Sequence[date],
    warn: Callable[[str], None],
) -> Iterator[None]:
    """Around a command's run, of which Dagster has no history: record its failure, and tell."""
    try:
        yield
    except InterruptError:
        raise
    except Exception as error:
        cause = str(explained(error) or repr(error))
        if isinstance(error, SomeDaysError):
            days = sorted(error.days)
        else:
            # The run's own error says more than a second one from a full disk would.
            with suppress(OSError):
                gaps.record_failure(store, STEPS[job], days, cause)
        _tell(store, settings, failed_run(settings, job, days, cause, str(uuid.uuid4())), warn)
        raise
    _tell(store, settings, None, warn)


def _tell(
    store: Store, settings: PlatformSettings, event: Event | None, warn: Callable[[str], None]
) -> None:
    if settings.webhook is None:
        return
    try:
        if event is not None:
            try:
                queue(store, settings, event)
            except OSError:
                # A full disk is just what somebody should hear of.
                webhook.call(settings.webhook, event)
        queue_missed(store, settings, datetime.now(UTC))
        deliver(store, settings)
    except (webhook.WebhookError, OSError) as error:
        warn(f"Warning: {error}")


def _event(
    settings: PlatformSettings, kind: str, job: str, days: Collection[date], text: str, id_: str
) -> Event:
    return {
        "text": f"crosszone, {settings.name}: {text}",
        "event": kind,
        "platform": settings.name,
        "job": job,
        "days": [[str(first), str(last)] for first, last in spans_of(days)],
        "id": id_,
    }


@contextmanager
def _outbox(store: Store) -> Iterator[dict[str, Any]]:
    """The waiting events, and the missed days already told. A change is stored on leaving."""

    def read() -> dict[str, Any]:
        return store.read_record(_OUTBOX) or {"waiting": [], "told": {}}

    with filelock.FileLock(store.root / f"{_OUTBOX}.lock"):
        outbox = read()
        yield outbox
        del outbox["waiting"][:-_MOST_WAITING]
        if outbox != read():
            store.write_record(_OUTBOX, outbox)
