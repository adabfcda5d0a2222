"""What every layout is read into: rows that know their period, their place and their fault.

A reader gives the columns of its role, `mtu_start_utc`, and where it knows them `mtu_end_utc`,
`row`, `auction` and `problem`. A row with a problem is refused for its delivery day alone.
"""

from dataclasses import dataclass

import polars as pl

from orchestration import catalogue

LOCAL_TIME = "Europe/Brussels"
START, END = pl.col("mtu_start_utc"), pl.col("mtu_end_utc")
PRODUCTS = ("aFRR", "mFRR", "RR")
# A time beyond these is a typing error or a stand-in, and could overflow the calendar.
FIRST_YEAR, LAST_YEAR = 1970, 2199
YEAR_CURE = f"Give a year from {FIRST_YEAR} to {LAST_YEAR}."


@dataclass(frozen=True)
class Role:
    """One input: its table, what tells its series apart, and the columns of its own layout."""

    table: str
    series: tuple[str, ...]
    values: tuple[str, ...]
    optional: tuple[str, ...] = ()


_BORDER = ("from_zone", "to_zone")
_RESERVE = ("product", "direction")
ROLE = {
    "prices": Role("day_ahead_prices", ("zone",), ("price_eur_per_mwh",)),
    "capacities": Role("border_capacities", _BORDER, ("capacity_mw",)),
    "demand": Role("reserve_demand", ("zone", *_RESERVE), ("demand_mw",)),
    "bids": Role(
        "bids",
        ("zone", *_RESERVE),
        ("bid", "volume_mw", "price_eur_per_mw_h"),
        ("min_volume_mw", "is_block", "exclusive_group", "linked_group", "parent_bid"),
    ),
    "used_capacity": Role("used_capacities", (*_BORDER, *_RESERVE), ("used_mw",)),
    "curtailments": Role("curtailments", _BORDER, ("curtailed_capacity_mw",), ("requested_by",)),
    "factors": Role("forecast_factors", ("zone", "forecast_factor"), ("factor_value",)),
    "order_books": Role(
        "energy_orders",
        ("zone", "side"),
        ("volume_mw", "price_eur_per_mwh"),
        ("order_id", "exclusive_group", "parent_bid"),
    ),
    "flow_based": Role("flow_based_ptdfs", ("zone",), ("cnec", "ram_mw", "ptdf")),
}


def row_schema(role: str) -> pl.Schema:
    layout = ROLE[role]
    stored = ("mtu_start_utc", "mtu_end_utc", *layout.series, *layout.values, *layout.optional)
    return pl.Schema(
        {column: catalogue.FIELDS[column].dtype for column in stored}
        | {"file": pl.String(), "row": pl.Int64(), "auction": pl.Int64(), "problem": pl.String()}
    )


def as_rows(role: str, frame: pl.DataFrame) -> pl.DataFrame:
    """The frame with every column of the role's rows, null where the reader gave none."""
    schema = row_schema(role)
    absent = (pl.lit(None).alias(name) for name in schema if name not in frame.columns)
    return frame.with_columns(absent).select(pl.col(n).cast(dtype) for n, dtype in schema.items())


def delivery_day(time: pl.Expr) -> pl.Expr:
    return time.dt.replace_time_zone("UTC").dt.convert_time_zone(LOCAL_TIME).dt.date()


def from_local(time: pl.Expr, is_summer: pl.Expr | None = None) -> pl.Expr:
    """CET/CEST clock times in UTC; null in the hour that spring skips.

    `is_summer` places a time of the hour that autumn repeats.
    """
    summer, winter = (
        time.dt.replace_time_zone(LOCAL_TIME, ambiguous=pl.lit(which), non_existent="null")
        for which in ("earliest", "latest")
    )
    local = summer if is_summer is None else pl.when(is_summer).then(summer).otherwise(winter)
    return local.dt.convert_time_zone("UTC").dt.replace_time_zone(None)


def grain_minutes(time: pl.Expr) -> pl.Expr:
    """The longest MTU that can start or end at a time."""
    minute = time.dt.minute()
    return pl.when(minute == 0).then(60).when(minute == 30).then(30).otherwise(15)


def stamp(time: pl.Expr) -> pl.Expr:
    return time.dt.strftime("%Y-%m-%dT%H:%MZ")


def place() -> pl.Expr:
    """The file, and the row where it has rows."""
    row = pl.format(", row {}", "row").fill_null("")
    return pl.concat_str("file", row)


def flag(rows: pl.DataFrame, is_bad: pl.Expr, problem: pl.Expr | str) -> pl.DataFrame:
    """Give the bad rows a problem, with its cure, unless they have one."""
    if "problem" not in rows.columns:
        rows = rows.with_columns(problem=pl.lit(None, pl.String))
    marked = rows.with_columns(_is_bad=is_bad)
    if not marked["_is_bad"].any():
        return rows
    text = pl.lit(problem) if isinstance(problem, str) else problem
    return marked.with_columns(problem=pl.coalesce("problem", pl.when("_is_bad").then(text))).drop(
        "_is_bad"
    )


def once(rows: pl.DataFrame, key: tuple[str, ...], columns: list[str]) -> pl.DataFrame:
    """An offer that two files give alike counts once. Twice in one file, it may be a second."""
    if not rows.select(key).is_duplicated().any():
        return rows
    rows = rows.with_columns(repeat=pl.int_range(pl.len()).over("file", *columns))
    distinct = [*columns, "repeat", "problem"]
    return rows.unique(distinct, keep="first", maintain_order=True).drop("repeat")


def refusals(role: str, rows: pl.DataFrame) -> pl.DataFrame:
    """Rows of `refused_inputs`: the first few problems of each day, zone and file."""
    shown = 5
    bad = rows.filter(pl.col("problem").is_not_null())
    group = ("delivery_day", "zone", "file")
    found = (
        bad.with_columns(zone=pl.col("zone") if "zone" in bad.columns else pl.lit(None, pl.String))
        .select(*group, message=pl.format("{}: {}", place(), "problem"))
        .unique(maintain_order=True)
        .with_columns(position=pl.int_range(1, pl.len() + 1).over(group), n=pl.len().over(group))
        .filter(pl.col("position") <= shown)
    )
    more = pl.when(pl.col("position") == shown, pl.col("n") > shown).then(
        pl.format(" This file has {} more faults on this day.", pl.col("n") - shown)
    )
    return found.select(
        "delivery_day",
        "zone",
        role=pl.lit(role),
        message=pl.concat_str("message", more.fill_null("")),
    ).unique(maintain_order=True)
