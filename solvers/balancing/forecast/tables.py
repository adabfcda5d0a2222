"""A forecast's arrays, and the rows and notes that they are stored as."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl

from solvers.balancing.calendar import Flags, Floats, Integers, tidy
from solvers.balancing.forecast.history import LEVEL, History
from solvers.balancing.forecast.markup import known_slots, windows
from solvers.balancing.forecast.methods import MIN_TRAINING_DAYS
from solvers.balancing.forecast.settings import ForecastSettings

NOTE_SCHEMA = pl.Schema(
    {
        "delivery_day": pl.Date(),
        "topic": pl.String(),
        "subject": pl.String(),
        "message": pl.String(),
    }
)


@dataclass(frozen=True)
class Forecast:
    """Values are in EUR/MWh. From `initial` on they are by slot, and before it by day."""

    history: History
    mtu_minutes: Integers
    reference: Integers
    is_applied: Flags
    moves: Flags
    mean_errors: Floats
    levels: Floats
    initial: Floats
    markups: Floats
    actual: Floats
    errors: Floats
    is_untrained: Flags
    """By day: the reference day stands in for a model that has too little to learn from."""

    @property
    def exists(self) -> Flags:
        return np.asarray(np.isfinite(self.initial).any(axis=2))


def border_days(
    history: History, border: Integers, day: Integers, **values: object
) -> pl.DataFrame:
    """Rows for these places in the arrays, with NaN as null."""
    columns = {"delivery_day": history.timeline.days[day], **values}
    return history.borders[border].hstack(pl.DataFrame(columns, nan_to_null=True))


def mtu_rows(forecast: Forecast, wanted: Flags) -> pl.DataFrame:
    """One row per MTU and border of the wanted days, in that order."""
    timeline = forecast.history.timeline
    begins = timeline.slot_starts_minutes % forecast.mtu_minutes[:, :, None] == 0
    chosen = begins & np.isfinite(forecast.initial) & wanted[:, None]
    day, slot, border = chosen.transpose(1, 2, 0).nonzero()
    initial, markups = forecast.initial[border, day, slot], forecast.markups[border, day, slot]
    elapsed = timeline.slot_starts_minutes[slot].astype("timedelta64[m]")
    return border_days(
        forecast.history,
        border,
        day,
        mtu_start_utc=timeline.midnights_utc[day] + elapsed,
        mtu_minutes=forecast.mtu_minutes[border, day].astype(np.int32),
        reference_day=timeline.days[0] + forecast.reference[border, day],
        initial_value_eur_per_mwh=initial,
        markup_eur_per_mwh=markups,
        forecast_value_eur_per_mwh=tidy(initial + markups),
        **{LEVEL: forecast.levels[border, day]},
        actual_value_eur_per_mwh=forecast.actual[border, day, slot],
        is_applied=forecast.is_applied[border, day],
    ).select("delivery_day", "mtu_start_utc", pl.exclude("delivery_day", "mtu_start_utc"))


def fall_backs(forecast: Forecast, wanted: Flags, settings: ForecastSettings) -> pl.DataFrame:
    """What the forecasts of the wanted days fell back on. A published day has its own notes."""
    history, timeline = forecast.history, forecast.history.timeline
    is_new = wanted & ~forecast.is_applied
    is_made = is_new & forecast.exists
    reference = np.where(is_made, forecast.reference, 0)
    is_whole = np.take_along_axis(history.is_complete, reference, axis=1)
    age = np.arange(len(timeline.days)) - reference
    window_hours = windows(timeline.hours, settings.window_days, 0).sum(axis=1)
    hours = known_slots(forecast.errors, settings.window_days) * timeline.slot_minutes / 60

    def found() -> Iterator[tuple[object, ...]]:
        for border, day in np.argwhere(is_new & ~forecast.exists):
            yield note(
                history, border, day, "left_out", "no forecast",
                f"has no forecast: none of the {settings.max_reference_age_days} days before has "
                "prices for both zones in every MTU.",
            )  # fmt: skip
        for border, day in np.argwhere(is_made & is_whole & (age > 1)):
            yield note(
                history, border, day, "fall_back", "earlier reference day",
                f"takes {timeline.days[reference[border, day]]} as its reference day, the latest "
                "with prices for both zones in every MTU (Art. 6(6)).",
            )  # fmt: skip
        for border, day in np.argwhere(is_made & ~is_whole):
            yield note(
                history, border, day, "fall_back", "gap in the reference day",
                f"has no complete reference day. It takes {timeline.days[reference[border, day]]}, "
                "where an MTU without prices takes the MTU before.",
            )  # fmt: skip
        for border, day in np.argwhere(is_made & forecast.is_untrained):
            yield note(
                history, border, day, "fall_back", "too few days to fit on",
                f"takes the reference day's spread: the {settings.method} method had fewer than "
                f"{MIN_TRAINING_DAYS} days of prices when it was last due to be fitted.",
            )  # fmt: skip
        for border, day in np.argwhere(is_made & forecast.moves & (hours < window_hours)):
            effect = "rests on those" if hours[border, day] else "stays as it was"
            yield note(
                history, border, day, "fall_back", "gap in the mark-up's window",
                f"has errors for {hours[border, day]:g} of the {window_hours[day]} hours before, "
                f"so its mark-up {effect}.",
            )  # fmt: skip

    return note_rows(list(found()))


def note(
    history: History, border: int, day: int, topic: str, subject: str, predicate: str
) -> tuple[object, ...]:
    """A note that holds for both directions of the border."""
    name = " - ".join(sorted(history.borders.row(int(border))))
    return history.timeline.days[day].item(), topic, subject, f"The border {name} {predicate}"


def note_rows(notes: list[tuple[object, ...]]) -> pl.DataFrame:
    return pl.DataFrame(notes, NOTE_SCHEMA, orient="row").unique().sort(pl.all())
