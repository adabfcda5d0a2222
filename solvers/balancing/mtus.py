"""Bringing a day's inputs to one MTU length."""

from collections.abc import Sequence

import polars as pl

START = "mtu_start_utc"


def mtu_minutes(demand: pl.DataFrame, bids: pl.DataFrame) -> int:
    """The longest MTU in which the day's demand and bids can all be told."""
    edges = pl.concat([bids[START], bids["mtu_end_utc"].drop_nulls().alias(START)])
    steps = edges.to_frame().select(_step(pl.col(START))).to_series()
    return int(min([60, *demand["mtu_minutes"].unique(), *steps.unique()]))


def in_mtus(
    table: pl.DataFrame, key: Sequence[str], minutes: int, values: Sequence[pl.Expr]
) -> pl.DataFrame:
    """Longer rows repeated, and shorter ones joined by `values`. An MTU that they do not fill is
    missing."""
    end = pl.col(START) + pl.duration(minutes="mtu_minutes")
    return (
        _split(table, end, 15)
        .with_columns(pl.col(START).dt.truncate(f"{minutes}m"))
        .group_by(START, *key)
        .agg(*values, is_whole=pl.len() == minutes // 15)
        .filter("is_whole")
        .drop("is_whole")
    )


def bids_in_mtus(bids: pl.DataFrame, demand: pl.DataFrame, minutes: int) -> pl.DataFrame:
    """One row per bid and MTU. A bid with no end lasts as long as its zone's MTU."""
    market = ["zone", "product", "direction"]
    own = demand.group_by(market).agg(own_minutes=pl.col("mtu_minutes").min())
    length = pl.min_horizontal(
        pl.col("own_minutes").fill_null(minutes), _step(pl.col(START)).min().over(market)
    )
    end = pl.coalesce("mtu_end_utc", pl.col(START) + pl.duration(minutes=length))
    timed = bids.join(own, on=market, how="left").with_columns(bid_start_utc=START)
    return (
        _split(timed, end, minutes)
        .with_columns(bid_start_utc=pl.when("is_block").then("bid_start_utc").otherwise(START))
        .drop("own_minutes", "mtu_end_utc")
    )


def _split(table: pl.DataFrame, end: pl.Expr, minutes: int) -> pl.DataFrame:
    starts = pl.datetime_ranges(START, end, f"{minutes}m", closed="left")
    return table.with_columns(starts.alias(START)).explode(START, empty_as_null=False)


def _step(time: pl.Expr) -> pl.Expr:
    minute = time.dt.minute()
    return pl.when(minute == 0).then(60).when(minute == 30).then(30).otherwise(15)
