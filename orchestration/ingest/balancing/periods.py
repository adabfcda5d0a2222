"""How long each row holds."""

import polars as pl

from orchestration.ingest.balancing.rows import (
    END,
    ROLE,
    START,
    delivery_day,
    flag,
    grain_minutes,
    stamp,
)

_MAX_DAYS = 400


def with_periods(role: str, rows: pl.DataFrame) -> pl.DataFrame:
    """Give each row its delivery day and its end.

    Where a file gives no end, the MTU is the longest that fits all starts of the series on that
    day. The gaps between rows play no part, so a missing row never stretches the one before.
    """
    rows = rows.with_columns(delivery_day=delivery_day(START))
    group = ("file", "auction", "delivery_day", *ROLE[role].series)
    minutes = pl.when(END.is_null()).then(grain_minutes(START)).min().over(group)
    rows = rows.with_columns(END.fill_null(START + pl.duration(minutes=minutes)))
    for time in (START, END):
        problem = pl.format(
            "{} UTC is not on a quarter-hour. Give the bounds of an MTU.",
            time.dt.strftime("%Y-%m-%d %H:%M:%S%.f"),
        )
        rows = flag(rows, time != time.dt.truncate("15m"), problem)
    problem = pl.format(
        f"the period from {{}} to {{}} is empty, or longer than {_MAX_DAYS} days. Correct its end.",
        stamp(START),
        stamp(END),
    )
    return flag(rows, (END <= START) | (pl.duration(days=_MAX_DAYS) < END - START), problem)


def in_mtus(rows: pl.DataFrame) -> pl.DataFrame:
    """Cut rows into MTUs of `mtu_minutes`. One whose period is unusable stays as one row."""
    length = (END - START).dt.total_minutes()
    is_usable = length.is_between(15, _MAX_DAYS * 24 * 60)
    minutes = pl.min_horizontal(grain_minutes(START), grain_minutes(END))
    rows = rows.with_columns(mtu_minutes=minutes)
    rows = cut(rows, pl.when(is_usable).then(length // pl.col("mtu_minutes")).otherwise(1))
    return rows.drop("mtu_end_utc")


def cut(rows: pl.DataFrame, count: pl.Expr) -> pl.DataFrame:
    """Repeat each row `count` times, one `mtu_minutes` after another."""
    counted = rows.with_columns(step=count)
    if (counted["step"] == 1).all():
        return rows
    return (
        counted.with_columns(step=pl.int_ranges("step"))
        .explode("step")
        .with_columns(START + pl.duration(minutes=pl.col("step") * pl.col("mtu_minutes")))
        .with_columns(delivery_day=delivery_day(START))
        .drop("step")
    )
