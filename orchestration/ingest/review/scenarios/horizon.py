"""The part of the grid's hours that a study covers."""

from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Annotated, Any, Self

import polars as pl
from pydantic import Field, field_validator, model_validator

from orchestration.ingest.files.settings import SettingsFile
from orchestration.ingest.notes import Notes
from orchestration.ingest.review.series import MAX_HOURS, mtu_table
from orchestration.ingest.wording import counted
from solvers.settings import Section

_WEEK_HOURS = 168
_Count = Annotated[int, Field(gt=0, le=MAX_HOURS)]


class HorizonSettings(Section):
    """By default, every hour that the inputs have."""

    start: datetime | None = None
    """The first day or MTU. Without an offset it is in UTC."""
    weeks: _Count | None = None
    hours: _Count | None = None

    @field_validator("start", mode="before")
    @classmethod
    def _in_utc(cls, given: object) -> object:
        if not isinstance(given, str):
            return given
        try:
            time = datetime.fromisoformat(given)
            return time.astimezone(UTC).replace(tzinfo=None) if time.tzinfo else time
        except (ValueError, OverflowError):
            raise ValueError(
                "Write a day or a time, as in 2025-03-31 or 2025-03-31T14:00Z"
            ) from None

    @model_validator(mode="after")
    def _one_length(self) -> Self:
        if self.weeks and self.hours:
            raise ValueError("Give weeks or hours, not both")
        return self


def horizon_mtus(study: SettingsFile[Any], mtus: pl.Series) -> pl.Series:
    """Those of the consecutive MTUs that `horizon` asks for."""
    horizon: HorizonSettings = study.settings.horizon
    first = 0 if horizon.start is None else mtus.index_of(horizon.start)
    if first is None:
        problem = f"the grid has no MTU that starts at {horizon.start:%Y-%m-%d %H:%M} UTC"
        cure = f"Choose one from {mtus[0]:%Y-%m-%d %H:%M} to {mtus[-1]:%Y-%m-%d %H:%M}."
        raise study.error("horizon.start", problem, cure)
    left = len(mtus) - first
    hours = horizon.weeks * _WEEK_HOURS if horizon.weeks else horizon.hours or left
    if hours > left:
        raise study.error(
            "horizon.weeks" if horizon.weeks else "horizon.hours",
            f"the horizon is {counted(hours, 'hour')}, but from {mtus[first]:%Y-%m-%d %H:%M} the "
            f"grid has only {left:,}",
            "Shorten it, or start earlier.",
        )
    return mtus.slice(first, hours)


def cut_to_horizon(
    study: SettingsFile[Any], tables: Mapping[str, pl.DataFrame], notes: Notes
) -> dict[str, pl.DataFrame]:
    """`mtus` and `series` within the horizon. Days and weeks count from its first MTU."""
    every = tables["mtus"]["mtu_start_utc"]
    mtus = horizon_mtus(study, every)
    if len(mtus) == len(every):
        return {}
    message = (
        f"The study covers {len(mtus):,} of the grid's {len(every):,} hours, from "
        f"{mtus[0]:%Y-%m-%d %H:%M} UTC. The first levels of stores and the first states of units "
        "hold at that time."
    )
    notes.add("left_out", "Horizon", message)
    within = pl.col("mtu_start_utc").is_between(mtus[0], mtus[-1])
    return {"mtus": mtu_table(mtus), "series": tables["series"].filter(within)}
