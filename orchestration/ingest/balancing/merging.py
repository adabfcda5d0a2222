"""The rows of many files as one value for each series and MTU."""

import polars as pl

from orchestration.ingest.balancing.periods import cut, in_mtus
from orchestration.ingest.balancing.rows import ROLE, START, flag, place, refusals, stamp
from orchestration.ingest.notes import Notes
from orchestration.ingest.wording import counted

# Some publishers store single precision, so that 147.49 comes as 147.490005.
_SAME_WITHIN = 0.001
_HALF_A_CENT = 0.00501
_SIGNED_ROLES = ("prices", "factors")
_MINUTES = pl.col("mtu_minutes")
_HOUR = START.dt.truncate("1h").alias("hour")


def merge_series(role: str, rows: pl.DataFrame, notes: Notes) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The role's table, and its refusals. A fault takes out that series for that day."""
    layout = ROLE[role]
    name = layout.values[0]
    rows = in_mtus(_without_gaps(name, rows, notes))
    if role not in _SIGNED_ROLES:
        problem = pl.format(f"{name} is negative ({{}}). Give 0 or more.", name)
        rows = flag(rows, pl.col(name) < 0, problem)
    if role == "prices":
        rows = _without_hourly_means(_coupled_auction(rows, notes), notes)
    rows = _flag_clashes(at_finest(rows, layout.series), layout.series, name)
    refused = refusals(role, rows)
    if refused.height:
        rows = rows.filter(pl.col("problem").is_null().all().over("delivery_day", *layout.series))
    key = ["mtu_start_utc", *layout.series]
    kept = rows.sort(*key, name, *layout.optional, nulls_last=True).unique(
        key, keep="first", maintain_order=True
    )
    return kept.select("delivery_day", *key, "mtu_minutes", name, *layout.optional), refused


def _without_gaps(name: str, rows: pl.DataFrame, notes: Notes) -> pl.DataFrame:
    is_gap = pl.col(name).is_null() & pl.col("problem").is_null()
    day = pl.col("delivery_day")
    gaps = rows.filter(is_gap).group_by("file").agg(pl.len(), first=day.min(), last=day.max())
    for file, count, first, last in gaps.sort("file").iter_rows():
        message = (
            f"{file} leaves {counted(count, 'value')} empty, from {first} to {last}. "
            "They count as missing, not as zero."
        )
        notes.add("left_out", "Missing data", message)
    return rows.filter(~is_gap)


def _coupled_auction(rows: pl.DataFrame, notes: Notes) -> pl.DataFrame:
    """The Transparency Platform numbers a zone's auctions, and the coupled one is the first."""
    is_other = pl.col("auction").fill_null(1) != 1
    if rows.filter(is_other).is_empty():
        return rows
    rows = rows.with_columns(is_spare=is_other & (~is_other).any().over("zone", "delivery_day"))
    spare = rows.filter("is_spare").group_by("file", "zone", "auction")
    for file, zone, auction, days in sorted(spare.agg(pl.col("delivery_day").n_unique()).rows()):
        message = (
            f"{zone} has prices of several auctions on {counted(days, 'day')}. Those of the "
            f"coupled auction, sequence 1, are used; sequence {auction} in {file} is not."
        )
        notes.add("assumed", "Choice of auction", message)
    problem = pl.format(
        "{} has prices of sequence {} for this day, and none of the coupled auction. "
        "Add those of sequence 1.",
        "zone",
        "auction",
    )
    return flag(rows.filter(~pl.col("is_spare")).drop("is_spare"), is_other, problem)


def _without_hourly_means(rows: pl.DataFrame, notes: Notes) -> pl.DataFrame:
    """An hourly price that is the mean of the hour's four quarter-hours says nothing new."""
    if rows["mtu_minutes"].n_unique() < 2:
        return rows
    price = pl.col("price_eur_per_mwh")
    means = (
        rows.filter(_MINUTES == 15)
        .unique(["zone", "mtu_start_utc"], keep="first")
        .group_by("zone", _HOUR)
        .agg(mean=pl.when(pl.len() == 4).then(price.mean()))
        .rename({"hour": "mtu_start_utc"})
    )
    rows = rows.join(means, ["zone", "mtu_start_utc"], "left", maintain_order="left")
    is_mean = (_MINUTES == 60) & ((price - pl.col("mean")).abs() <= _HALF_A_CENT).fill_null(False)
    for file, count in sorted(rows.filter(is_mean)["file"].value_counts().rows()):
        message = (
            f"{file} has {counted(count, 'hourly price')} for which there are quarter-hourly "
            "prices with the same mean. The quarter-hours are used."
        )
        notes.add("assumed", "Hourly and quarter-hourly prices", message)
    return rows.filter(~is_mean).drop("mean")


def at_finest(rows: pl.DataFrame, series: tuple[str, ...]) -> pl.DataFrame:
    """Cut the rows of an hour to one length, so that rows which overlap share their start."""
    if rows["mtu_minutes"].n_unique() < 2:
        return rows
    rows = rows.with_columns(_HOUR).with_columns(
        whole=_MINUTES, mtu_minutes=_MINUTES.min().over("hour", *series)
    )
    return cut(rows, pl.col("whole") // _MINUTES).drop("hour", "whole")


def _flag_clashes(rows: pl.DataFrame, series: tuple[str, ...], name: str) -> pl.DataFrame:
    """Name the first clash of each series and day."""
    key, value = ["mtu_start_utc", *series], pl.col(name)
    repeated = rows.filter(rows.select(key).is_duplicated()).filter(pl.col("problem").is_null())
    clashes = (
        repeated.filter((value.max() - value.min()).over(key) > _SAME_WITHIN)
        .sort(name, "file", "row")
        .with_columns(other=value.last().over(key), other_place=place().last().over(key))
        .sort("mtu_start_utc", maintain_order=True)
        .unique(["delivery_day", *series], keep="first", maintain_order=True)
    )
    is_price = series == ("zone",)
    problem = pl.format(
        f"{name} of {{}} at {{}} is {{}} here and {{}} in {{}}. Remove the wrong one"
        + (", or keep only the coupled auction's prices." if is_price else "."),
        pl.concat_str(series, separator=" ").alias("series")
        if "zone" in series
        else pl.concat_str(pl.format("{} to {}", *series[:2]), *series[2:], separator=" "),
        stamp(START),
        value,
        "other",
        "other_place",
    )
    return pl.concat([rows, clashes.with_columns(problem=problem).select(rows.columns)])
