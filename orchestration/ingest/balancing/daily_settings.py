"""The part of `platform.yaml` on the daily runs: their times, and whom to tell of a fault."""

import re
from typing import Annotated, Self
from urllib.parse import urlsplit

from pydantic import AfterValidator, model_validator

from solvers.settings import Section

WEBHOOK_FORM = "an http:// or https:// address with no user name, space or accent"


def _as_clock_time(text: str) -> str:
    if not re.fullmatch(r"([01]?\d|2[0-3]):[0-5]\d", text):
        raise ValueError("Write hours and minutes, as in 07:45")
    return text.zfill(5)


ClockTime = Annotated[str, AfterValidator(_as_clock_time)]


class ScheduleSettings(Section):
    """Times of the day, as `HH:MM` in CET/CEST."""

    allocation: ClockTime = "07:45"
    validation: ClockTime = "14:00"
    deadline: ClockTime | None = None
    """When tomorrow's allocation counts as missed, if not at the rule set's own time."""

    @model_validator(mode="after")
    def _deadline_follows_the_run(self) -> Self:
        if self.deadline is not None and self.deadline <= self.allocation:
            raise ValueError(f"Set a deadline after the allocation, which is at {self.allocation}")
        return self


def variable_of(webhook: str) -> str | None:
    """The environment variable that the setting names, as in `env:NAME`."""
    found = re.fullmatch(r"env:([A-Za-z_][A-Za-z0-9_]*)", webhook)
    return found[1] if found else None


def is_web_address(text: str) -> bool:
    """Whether the text has the `WEBHOOK_FORM`."""
    try:
        parts = urlsplit(text)
        has_host = bool(parts.hostname) and parts.port != 0 and parts.username is None
    except ValueError:
        return False
    return has_host and parts.scheme in ("http", "https") and bool(re.fullmatch(r"[!-~]+", text))
