"""The energy orders of many files as one book for each zone and day."""

import polars as pl

from orchestration import catalogue
from orchestration.ingest.balancing.merging import at_finest
from orchestration.ingest.balancing.periods import in_mtus
from orchestration.ingest.balancing.rows import END, START, flag, once, place, refusals, stamp

_COLUMNS = list(catalogue.TABLES["energy_orders"].columns)
_KEY = ("mtu_start_utc", "order_id")


def merge_orders(rows: pl.DataFrame, bids: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The table `energy_orders`, and its refusals.

    A book that lacks an order clears at a wrong price, so a fault takes out the zone's day.
    """
    rows = at_finest(_named(in_mtus(rows)), ("order_id",))
    rows = _flag_orphans(_flag_duplicates(_flag_values(once(rows, _KEY, _COLUMNS))), bids)
    kept = rows.filter(pl.col("problem").is_null().all().over("delivery_day", "zone"))
    return kept.select(_COLUMNS).sort(_KEY), refusals("order_books", rows)


def _named(rows: pl.DataFrame) -> pl.DataFrame:
    """Number the steps that have no name by price, so that two copies of a curve are one."""
    curve = ("file", "mtu_start_utc", "zone", "side", "order_id")
    step = pl.int_range(1, pl.len() + 1).over(curve)
    name = pl.format("{}-{}-{}", "zone", "side", step)
    rows = rows.sort("price_eur_per_mwh", "volume_mw", maintain_order=True)
    return rows.with_columns(pl.col("order_id").fill_null(name)).sort("file", "row")


def _about(problem: str, *values: pl.Expr | str) -> pl.Expr:
    return pl.format(f"order '{{}}' {problem}", "order_id", *values)


def _flag_values(rows: pl.DataFrame) -> pl.DataFrame:
    for name in ("volume_mw", "price_eur_per_mwh"):
        rows = flag(rows, pl.col(name).is_null(), _about(f"has no {name}. Fill it in."))
    problem = _about("has a negative volume_mw ({}). Give 0 or more, and its side.", "volume_mw")
    return flag(rows, pl.col("volume_mw") < 0, problem)


def _flag_duplicates(rows: pl.DataFrame) -> pl.DataFrame:
    first, last = place().first().over(_KEY), place().last().over(_KEY)
    problem = _about(
        "at {} is also given in {}. Remove one, or give each order its own 'order_id'.",
        stamp(START),
        pl.when(place() == first).then(last).otherwise(first),
    )
    return flag(rows, pl.len().over(_KEY) > 1, problem)


def _flag_orphans(rows: pl.DataFrame, bids: pl.DataFrame) -> pl.DataFrame:
    """A parent must be on offer. A day with no bids is only a reference, whose links are idle."""
    rows = rows.with_row_index("index")
    is_child = pl.col("parent_bid").is_not_null() & pl.col("delivery_day").is_in(
        bids["delivery_day"].unique().to_list()
    )
    parents = bids.select("delivery_day", parent_bid="bid", first=START, last=END)
    end = START + pl.duration(minutes="mtu_minutes")
    adopted = (
        rows.filter(is_child)
        .join(parents, ["delivery_day", "parent_bid"])
        .filter(pl.col("first") < end, pl.col("last") > START)
    )
    problem = _about(
        "has the parent '{}', which is not among the bids at {}. Add it, or empty 'parent_bid'.",
        "parent_bid",
        stamp(START),
    )
    return flag(rows, is_child & ~pl.col("index").is_in(adopted["index"].to_list()), problem)
