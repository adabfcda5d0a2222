"""CET/CEST delivery days, and arrays that hold one row of equal slots for each of them."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import cached_property
from zoneinfo import ZoneInfo

import numpy as np
import polars as pl
from numpy.typing import NDArray

MARKET_TIME = ZoneInfo("Europe/Brussels")
MTU_MINUTES = (15, 30, 60)

# Not those of `solvers.arrays`, which would make a validation import SciPy.
Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]


def day_start_utc(day: date) -> datetime:
    """Local midnight, as a plain UTC timestamp."""
    return datetime.combine(day, time(), MARKET_TIME).astimezone(UTC).replace(tzinfo=None)


def mtu_starts_utc(day: date, mtu_minutes: int) -> list[datetime]:
    """The MTUs of a delivery day of 23, 24 or 25 hours."""
    start, length = day_start_utc(day), timedelta(minutes=mtu_minutes)
    count = (day_start_utc(day + timedelta(days=1)) - start) // length
    return [start + index * length for index in range(count)]


def tidy(values: Floats) -> Floats:
    """Without the noise of binary fractions, which would make a spread of zero positive."""
    return np.round(values, 9) + 0.0


@dataclass(frozen=True)
class Timeline:
    """Consecutive days, cut into slots as long as the shortest MTU.

    An array on it has the axes item, day and slot. Each day has room for 25 hours; what it does
    not fill, and whatever is missing, is NaN.
    """

    first: date
    last: date
    slot_minutes: int

    @cached_property
    def days(self) -> NDArray[np.datetime64]:
        return np.arange(np.datetime64(self.first), np.datetime64(self.last) + 1)

    @cached_property
    def weekdays(self) -> Integers:
        """Monday is 0."""
        return (self.first.weekday() + np.arange(len(self.days))) % 7

    @cached_property
    def midnights_utc(self) -> NDArray[np.datetime64]:
        days = (self.first + timedelta(days=index) for index in range(len(self.days) + 1))
        return np.array([day_start_utc(day) for day in days], dtype="datetime64[us]")

    @cached_property
    def hours(self) -> Integers:
        return np.diff(self.midnights_utc) // np.timedelta64(1, "h")

    @cached_property
    def slot_starts_minutes(self) -> Integers:
        return np.arange(0, 25 * 60, self.slot_minutes)

    @cached_property
    def exists(self) -> Flags:
        """By day and slot."""
        return self.slot_starts_minutes < 60 * self.hours[:, None]

    def index(self, day: date) -> int:
        return (day - self.first).days

    def days_of(self, rows: pl.DataFrame) -> Integers:
        return (rows["delivery_day"].to_numpy() - self.days[0]).astype(np.int64)

    def spread_out(self, rows: pl.DataFrame, column: str, item_count: int) -> Floats:
        """The column in every slot of its row's MTU. Column `item` gives the first axis."""
        item, day = rows["item"].to_numpy(), self.days_of(rows)
        elapsed = rows["mtu_start_utc"].to_numpy() - self.midnights_utc[day]
        slot = elapsed // np.timedelta64(self.slot_minutes, "m")
        lengths = rows["mtu_minutes"].to_numpy() // self.slot_minutes
        values = rows[column].cast(pl.Float64).to_numpy()
        result = np.full((item_count, *self.exists.shape), np.nan)
        for offset in range(lengths.max(initial=0)):
            long = lengths > offset
            result[item[long], day[long], slot[long] + offset] = values[long]
        return result

    def by_clock(self, values: Floats, reference: Integers) -> Floats:
        """For each item and day, the values of its reference day at the same local time.

        An hour that the reference day lacks takes the hour before; of one that it has twice, the
        first. A reference of -1 is none.
        """
        elapsed = self.slot_starts_minutes
        # Rows are days of 23, 24 and 25 hours. Clocks jump from 02:00 and back from 03:00.
        clock = np.stack(
            [elapsed + 60 * (elapsed >= 120), elapsed, elapsed - 60 * (elapsed >= 180)]
        )
        matched = np.stack([clock - 60 * (clock >= 120), clock, clock + 60 * (clock >= 180)])
        slots = np.minimum(matched // self.slot_minutes, len(elapsed) - 1)
        kind = self.hours - 23
        found = values[np.arange(len(values))[:, None], reference]
        odd = (kind[reference] != 1) | (kind != 1)
        found[odd] = np.take_along_axis(
            found[odd], slots[kind[reference][odd], kind[odd.nonzero()[1]]], axis=1
        )
        found[reference < 0] = np.nan
        found[:, ~self.exists] = np.nan
        return found

    def mtu_means(self, values: Floats, mtu_minutes: Integers) -> Floats:
        """Each slot takes the mean of its MTU, whose length is given by item and day."""
        result = values.copy()
        for minutes in MTU_MINUTES:
            size, chosen = minutes // self.slot_minutes, mtu_minutes == minutes
            if size > 1 and chosen.any():
                means = values[chosen].reshape(chosen.sum(), -1, size).mean(axis=2)
                result[chosen] = means.repeat(size, axis=1)
        return tidy(result)


def matching_hours(reference: date, day: date) -> pl.DataFrame:
    """For each hour of the day, the reference day's `hour` that it takes, and its `shift`."""
    taken, hours = mtu_starts_utc(reference, 60), mtu_starts_utc(day, 60)
    if reference != day:
        timeline = Timeline(min(reference, day), max(reference, day), 60)
        slots = timeline.exists.cumsum(axis=1)[None] - 1.0
        references = np.full((1, len(timeline.days)), timeline.index(reference))
        found = timeline.by_clock(slots, references)[0, timeline.index(day), : len(hours)]
        taken = [taken[int(slot)] for slot in found]
    matched = pl.DataFrame({"hour": taken, "own": hours})
    return matched.select("hour", shift=pl.col("own") - pl.col("hour"))
