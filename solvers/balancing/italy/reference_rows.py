"""A reference day's rows, moved to the same local time of another day."""

from datetime import date

import polars as pl

from solvers.balancing.calendar import matching_hours
from solvers.balancing.mtus import START

_END = "mtu_end_utc"
_HOUR = pl.duration(hours=1)


def moved(rows: pl.DataFrame, reference: date, day: date) -> pl.DataFrame:
    """For rows of one MTU each."""
    hourly = rows.filter(delivery_day=reference).with_columns(hour=pl.col(START).dt.truncate("1h"))
    return (
        hourly.join(matching_hours(reference, day), on="hour")
        .with_columns(pl.col(START) + pl.col("shift"), delivery_day=day)
        .select(rows.columns)
    )


def moved_bids(bids: pl.DataFrame, reference: date, day: date) -> pl.DataFrame:
    """A bid of several hours stays one bid, and covers the hours that take after its own."""
    first = pl.col(START).dt.truncate("1h")
    hours = pl.datetime_ranges(first, pl.coalesce(_END, first + _HOUR), "1h", closed="left")
    end = pl.when(pl.col(_END).is_not_null()).then(pl.min_horizontal(_END, pl.col("hour") + _HOUR))
    return (
        bids.filter(delivery_day=reference)
        .with_row_index("row")
        .with_columns(hour=hours, is_long=hours.list.len() > 1)
        .explode("hour", empty_as_null=False)
        .join(matching_hours(reference, day), on="hour")
        .with_columns(
            (pl.max_horizontal(START, "hour") + pl.col("shift")).alias(START),
            (end + pl.col("shift")).alias(_END),
            copy=pl.when(~pl.col("is_long")).then("shift"),
            delivery_day=day,
        )
        .group_by("row", "copy")
        .agg(pl.min(START), pl.max(_END), pl.exclude(START, _END, "row", "copy").first())
        .select(bids.columns)
    )
